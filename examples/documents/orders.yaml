name: Questions on the orders
cases:
  - name: Largest order
    inputs: How much was our biggest single order worth?
    metadata: { answer: '(?<![\d.])(?:13592\.170*|13592\.20*|13592(?:\.0+)?)(?!\.?\d)' }
  - name: Orders in a region
    inputs: How many orders came from the Central region?
    metadata: { answer: '(?<![\d.])215(?:\.0+)?(?!\.?\d)' }
  - name: Quantity of a product
    inputs: What's the total quantity of baler twine ordered?
    metadata: { answer: '(?<![\d.])8826(?:\.0+)?(?!\.?\d)' }
  - name: Average for a customer
    inputs: What does Moser Poultry spend per order on average?
    metadata: { answer: '(?<![\d.])(?:1404\.83\d*|1404\.840*|1404\.80*|1405(?:\.0+)?)(?!\.?\d)' }
  - name: Sales in a month
    inputs: what was our turnover in september
    metadata: { answer: '(?<![\d.])(?:274611\.280*|274611\.30*|274611(?:\.0+)?)(?!\.?\d)' }
  - name: Top product
    inputs: Which product brought in the most money?
    metadata: { answer: '\bSilage\s+wrap\b' }
  - name: Bulk orders
    inputs: How many orders were for more than 100 units?
    metadata: { answer: '(?<![\d.])219(?:\.0+)?(?!\.?\d)' }
  - name: Sales with two filters
    inputs: How much did we take for cattle feed in the North, in euros?
    metadata: { answer: '(?<![\d.])(?:41148\.130*|41148\.10*|41148(?:\.0+)?)(?!\.?\d)' }
  - name: Most frequent customer
    inputs: Who ordered from us most often?
    metadata: { answer: '\bBergmann\s+Agrar\b' }
  - name: One order
    inputs: Which product was on order 000862?
    metadata: { answer: '\bFertiliser\b' }
evaluators:
  - Script: |
      export default ({ output, metadata }) =>
        new RegExp(metadata.answer, 'i').test(output.replace(/(?<=\d),(?=\d{3})/g, ''));
