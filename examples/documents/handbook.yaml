name: Questions on the handbook
cases:
  - name: Weighbridge limit
    inputs: How many tonnes can the weighbridge at Millbrack take?
    metadata: { answer: '(?<![\d.])26(?:\.0+)?(?!\.?\d)', page: 61 }
  - name: Seed drill rate
    inputs: How much is the seed drill per day at Juniperdale?
    metadata: { answer: '(?<![\d.])149(?:\.0+)?(?!\.?\d)', page: 48 }
  - name: Branch chair
    inputs: Who chairs the Sedgeholme branch?
    metadata: { answer: '\bPemmore\b', page: 95 }
  - name: Spill extension
    inputs: Which extension do I call for a chemical spill at Gorsefield?
    metadata: { answer: '(?<![\d.])4440(?:\.0+)?(?!\.?\d)', page: 34 }
  - name: Missed delivery
    inputs: What do I owe if I book a drop-off at Birchmoor and don't turn up?
    metadata: { answer: '(?<![\d.])41(?:\.0+)?(?!\.?\d)', page: 6 }
  - name: Store size
    inputs: how much grain can Coldharrow fit when its full
    metadata: { answer: '(?<![\d.])4185(?:\.0+)?(?!\.?\d)', page: 12 }
  - name: Return time
    inputs: What time do I need to have rented equipment back at Thornwold?
    metadata: { answer: '(?<![\d:.])(?:16|0?4)[:.]45(?!\d)', page: 98 }
  - name: Leaving the co-op
    inputs: I want to quit the co-op at Ivybank. How far ahead do I have to tell them?
    metadata: { answer: '(?<![\d.])40(?:\.0+)?(?!\.?\d)', page: 45 }
  - name: Rejected grain
    inputs: Where does my barley end up if it isn't good enough for the Alderwick store?
    metadata: { answer: '\bwindmill\b', page: 2 }
  - name: Site of a person
    inputs: Where is Ada Langmore based?
    metadata: { answer: '\bNettleford\b', page: 69 }
evaluators:
  - Script: |
      export default ({ output, sources, metadata }) => ({
        answer: new RegExp(metadata.answer, 'i').test(output.replace(/(?<=\d),(?=\d{3})/g, '')),
        page: sources[0]?.page === metadata.page,
      });
