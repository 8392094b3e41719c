name: Questions on the handbook, for tuning
cases:
  - name: Drying price
    inputs: How much does drying cost per tonne at Larkstead?
    metadata: { answer: '(?<![\d.])13\.75(?!\.?\d)', page: 57 }
  - name: First aider
    inputs: Who is the first aider at Coldharrow?
    metadata: { answer: '\bHartworth\b', page: 14 }
  - name: Baler deposit
    inputs: What's the deposit for the baler at Hazelcombe?
    metadata: { answer: '(?<![\d.])675(?:\.0+)?(?!\.?\d)', page: 38 }
  - name: Founding year
    inputs: When was the Quarrendale branch founded?
    metadata: { answer: '(?<![\d.])1927(?:\.0+)?(?!\.?\d)', page: 85 }
  - name: Earliest delivery
    inputs: how early can I drop off my wheat at Dunmere
    metadata: { answer: '(?<![\d:.])0?5[:.]55(?!\d)', page: 16 }
  - name: Dirty machine
    inputs: What do I pay if I bring a tractor back muddy to Oxenlea?
    metadata: { answer: '(?<![\d.])116(?:\.0+)?(?!\.?\d)', page: 73 }
  - name: Fire meeting place
    inputs: Where should we go if the building is burning at Kestrelby?
    metadata: { answer: '\bbakery\b', page: 54 }
  - name: Yearly fee
    inputs: What does it cost to belong to the co-op in Elmsgate?
    metadata: { answer: '(?<![\d.])227(?:\.0+)?(?!\.?\d)', page: 25 }
  - name: Truck weight
    inputs: How heavy can my truck be for the scales at Thornwold?
    metadata: { answer: '(?<![\d.])44(?:\.0+)?(?!\.?\d)', page: 96 }
  - name: Role of a person
    inputs: Which site does Bruno Hartwell work at?
    metadata: { answer: '\bBirchmoor\b', page: 7 }
  - name: Seed drill rate
    inputs: How much is the seed drill per day at Juniperdale?
    metadata: { answer: '(?<![\d.])149(?:\.0+)?(?!\.?\d)', page: 48 }
  - name: Branch chair
    inputs: Who chairs the Nettleford branch?
    metadata: { answer: '\bPemley\b', page: 70 }
  - name: Silo capacity
    inputs: What's the silo capacity at Elmsgate?
    metadata: { answer: '(?<![\d.])3075(?:\.0+)?(?!\.?\d)', page: 22 }
  - name: Spill extension
    inputs: Which extension do I ring for a chemical spill at Pipersfold?
    metadata: { answer: '(?<![\d.])4736(?:\.0+)?(?!\.?\d)', page: 79 }
  - name: Latest return
    inputs: how late can I bring rented equipment back to Alderwick
    metadata: { answer: '(?<![\d:.])(?:16|0?4)[:.]05(?!\d)', page: 3 }
  - name: No-show charge
    inputs: What's the penalty if my truck doesn't turn up for its appointment at Gorsefield?
    metadata: { answer: '(?<![\d.])86(?:\.0+)?(?!\.?\d)', page: 31 }
  - name: Rejected grain
    inputs: Where does my barley end up if it isn't good enough for Sedgeholme?
    metadata: { answer: '\bchapel\b', page: 92 }
  - name: Notice to leave
    inputs: How far ahead do I have to tell Ivybank that I want to quit the co-op?
    metadata: { answer: '(?<![\d.])40(?:\.0+)?(?!\.?\d)', page: 45 }
  - name: Fuel limit
    inputs: How much fuel are we allowed to keep at Fernhollow?
    metadata: { answer: '(?<![\d.])3350(?:\.0+)?(?!\.?\d)', page: 29 }
  - name: Site of a person
    inputs: Where is Farid Bradcroft based?
    metadata: { answer: '\bMillbrack\b', page: 61 }
  - name: Baler deposit 2
    inputs: How much is the deposit for the baler at Hazelcombe?
    metadata: { answer: '(?<![\d.])675(?:\.0+)?(?!\.?\d)', page: 38 }
  - name: First aider 2
    inputs: Who's the first aider at Larkstead?
    metadata: { answer: '\bWexby\b', page: 59 }
  - name: Quorum
    inputs: What is the quorum for the Rushwater branch?
    metadata: { answer: '(?<![\d.])17(?:\.0+)?(?!\.?\d)', page: 90 }
  - name: Drying cost
    inputs: What does drying cost per tonne at Kestrelby?
    metadata: { answer: '(?<![\d.])10\.60*(?!\.?\d)', page: 52 }
  - name: Earliest delivery 2
    inputs: whats the earliest I can drop off a load at Fernhollow
    metadata: { answer: '(?<![\d:.])0?6[:.]10(?!\d)', page: 26 }
  - name: Dirty machine 2
    inputs: What will Oxenlea charge me if I bring the tractor back muddy?
    metadata: { answer: '(?<![\d.])116(?:\.0+)?(?!\.?\d)', page: 73 }
  - name: Evacuation point
    inputs: Where should we go if we have to evacuate at Elmsgate?
    metadata: { answer: '\bpond\b', page: 24 }
  - name: Free storage
    inputs: How long can I leave my wheat at Pipersfold without paying anything?
    metadata: { answer: '(?<![\d.])25(?:\.0+)?(?!\.?\d)', page: 77 }
  - name: Yearly fee 2
    inputs: What's the yearly fee to be part of the co-op at Quarrendale?
    metadata: { answer: '(?<![\d.])161(?:\.0+)?(?!\.?\d)', page: 85 }
  - name: Site of a person 2
    inputs: Which site does Clara Wexton work at?
    metadata: { answer: '\bDunmere\b', page: 18 }
  - name: Weighbridge limit
    inputs: What's the weighbridge limit at Birchmoor?
    metadata: { answer: '(?<![\d.])43(?:\.0+)?(?!\.?\d)', page: 6 }
  - name: Storekeeper
    inputs: Who is the storekeeper at Coldharrow?
    metadata: { answer: '\bWexwell\b', page: 12 }
  - name: Founding year 2
    inputs: What year was the Kestrelby branch founded?
    metadata: { answer: '(?<![\d.])1942(?:\.0+)?(?!\.?\d)', page: 55 }
  - name: Accident report
    inputs: How soon does an accident have to be reported in writing at Millbrack?
    metadata: { answer: '(?<![\d.])30(?:\.0+)?(?!\.?\d)', page: 64 }
  - name: Meeting time
    inputs: what time does the monthly get-together start at Gorsefield
    metadata: { answer: '(?<![\d:.])(?:19|0?7)[:.]35(?!\d)', page: 35 }
  - name: Hire distance
    inputs: How far away can I drive equipment I borrowed from Dunmere?
    metadata: { answer: '(?<![\d.])43(?:\.0+)?(?!\.?\d)', page: 18 }
  - name: Waiting place
    inputs: Where do I park my truck if there's a line to unload at Nettleford?
    metadata: { answer: '\bdovecote\b', page: 66 }
  - name: Rodent check
    inputs: Which day does someone come to look for rats and mice at Alderwick?
    metadata: { answer: '\bFriday\b', page: 2 }
  - name: Sample keeping
    inputs: How long does Hazelcombe hang on to the bit of grain they take for testing?
    metadata: { answer: '(?<![\d.])135(?:\.0+)?(?!\.?\d)', page: 36 }
  - name: Site of a person 3
    inputs: At which site would I find Greta Caldden?
    metadata: { answer: '\bThornwold\b', page: 99 }
evaluators:
  - Script: |
      export default ({ output, sources, metadata }) => ({
        answer: new RegExp(metadata.answer, 'i').test(output.replace(/(?<=\d),(?=\d{3})/g, '')),
        page: sources[0]?.page === metadata.page,
      });
