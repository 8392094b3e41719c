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
evaluators:
  - Script: |
      export default ({ output, sources, metadata }) => ({
        answer: new RegExp(metadata.answer, 'i').test(output.replace(/(?<=\d),(?=\d{3})/g, '')),
        page: sources[0]?.page === metadata.page,
      });
