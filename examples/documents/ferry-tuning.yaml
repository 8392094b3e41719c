name: Questions on the ferry manual
cases:
  - name: First steamer
    inputs: What was the name of the second-hand paddle steamer that Magnus Garrick bought?
    metadata: { answer: 'morning\s+lark', page: 3 }
  - name: Breakdown penalty
    inputs: How much government money does the company lose each time a trip is called off because the boat broke down?
    metadata: { answer: '(?<![\d.])3,?750(?:\.0+)?(?!\.?\d)', page: 7 }
  - name: Hestholm visitor limit
    inputs: How many visitors may be put ashore on Hestholm in one day?
    metadata: { answer: '(?<![\d.])72(?:\.0+)?(?!\.?\d)|\bseventy[- ]two\b', page: 13 }
  - name: Fulmar nickname
    inputs: What nickname do the locals have for the Orsey boat?
    metadata: { answer: 'biscuit\s+tin', page: 15 }
  - name: Late Tessay boat
    inputs: What time is the extra late boat from Kelhaven to Tessay on Fridays and Saturdays?
    metadata:
      {
        answer: '(?<!\d)23[:.]?40(?!\d)|(?<!\d)11[:.]40(?!\d)(?!\s*a\.?m)|eleven[- ]forty|twenty to (?:midnight|twelve)',
        page: 22,
      }
  - name: Replacement resident card
    inputs: I live on the islands and can't find my discount card. What will they charge me for a new one?
    metadata: { answer: '(?<![\d.])12(?:\.0+)?(?!\.?\d)|\btwelve\b', page: 28 }
  - name: Waiting list hold
    inputs: How long is a place held when it is offered to someone on the waiting list?
    metadata: { answer: '(?:(?<![\d.])4|(?<!twenty[- ])\bfour)[- ]?(?:hours?|hrs?|h)\b', page: 31 }
  - name: Heaviest suitcase
    inputs: How heavy can my suitcase be if I'm walking on?
    metadata: { answer: '(?<![\d.])27(?:\.0+)?(?!\.?\d)|\btwenty[- ]seven\b', page: 35 }
  - name: Aldmouth long-stay price
    inputs: How much a day is the long-stay car park at Aldmouth?
    metadata: { answer: '(?<![\d.])5\.50?(?!\.?\d)|five pounds (?:and )?fifty', page: 43 }
  - name: Bakery
    inputs: Which bakery do the ferries get their loaves from?
    metadata: { answer: '\bspence\b', page: 49 }
  - name: Drover sockets
    inputs: How many electrical sockets for refrigerated trailers does the Drover have?
    metadata: { answer: '(?<![\d.])26(?:\.0+)?(?!\.?\d)|\btwenty[- ]six\b', page: 53 }
  - name: Rope life
    inputs: How much use do the lines for tying up the ship get before they have to be thrown out?
    metadata: { answer: '(?<![\d.])2,?200(?:\.0+)?(?!\.?\d)', page: 57 }
  - name: Linkspan de-icer
    inputs: What is sprayed on linkspans and ramps instead of rock salt?
    metadata: { answer: 'potassium\s+acetate', page: 63 }
  - name: Hotel costs
    inputs: The ferry broke down and I'm stuck until tomorrow. How much can I get back for a hotel room?
    metadata: { answer: '(?<![\d.])85(?:\.0+)?(?!\.?\d)|\beighty[- ]five\b', page: 65 }
  - name: Relief vessel
    inputs: Which chartered vessel usually takes the flagship's place during her annual overhaul?
    metadata: { answer: 'nordic\s+tern', page: 69 }
  - name: CCTV retention
    inputs: How long do you keep CCTV footage?
    metadata:
      { answer: '(?<![\d.])28(?:\.0+)?(?!\.?\d)|\btwenty[- ]eight\b|\b(?:four|4) weeks', page: 77 }
  - name: Cadet bursary
    inputs: What is the monthly bursary for cadets?
    metadata: { answer: '(?<![\d.])985(?:\.0+)?(?!\.?\d)', page: 83 }
  - name: Work boots
    inputs: How much can I put on expenses for my work boots?
    metadata: { answer: '(?<![\d.])74(?:\.0+)?(?!\.?\d)|\bseventy[- ]four\b', page: 84 }
  - name: Help desk extension
    inputs: What extension is the help desk on for reporting suspicious messages?
    metadata: { answer: '(?<![\d.])4,?417(?:\.0+)?(?!\.?\d)', page: 89 }
  - name: Own cup discount
    inputs: How much cheaper is a coffee if I take my reusable mug?
    metadata:
      {
        answer: '(?<![\d.])35(?:\.0+)?(?!\.?\d)|\bthirty[- ]five\b|(?<![\d.])0\.35(?!\.?\d)',
        page: 96,
      }
evaluators:
  - Script: |
      export default ({ output, sources, metadata }) => ({
        answer: new RegExp(metadata.answer, 'i').test(output.replace(/(?<=\d),(?=\d{3})/g, '')),
        page: sources[0]?.page === metadata.page,
      });
