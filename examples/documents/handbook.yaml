name: Questions on the handbook
cases:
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
evaluators:
  - Script: |
      export default ({ output, sources, metadata }) => ({
        answer: new RegExp(metadata.answer, 'i').test(output.replace(/(?<=\d),(?=\d{3})/g, '')),
        page: sources[0]?.page === metadata.page,
      });
