name: Questions on the orders
cases:
  - name: Total revenue
    inputs: What do all the orders add up to in euros?
    metadata:
      {
        answer: '(?<![\d.])(?:2806168\.01\d*|2806168\.00?|2806168(?:\.00)?)(?!\.?\d)|(?<![\d.])2\.8(?:1|06)?\s*(?:million|m\b)',
      }
  - name: Orders of a product
    inputs: How many orders were for cattle feed?
    metadata: { answer: '(?<![\d.])240(?:\.0+)?(?!\.?\d)' }
  - name: Spending of a customer
    inputs: How much did Roth Vineyards spend with us?
    metadata: { answer: '(?<![\d.])(?:206643\.75\d*|206643\.80?|206644(?:\.00)?)(?!\.?\d)' }
  - name: Average in a region
    inputs: What's the average order worth in the East?
    metadata: { answer: '(?<![\d.])(?:1491\.93\d*|1491\.92\d*|1491\.90?|1492(?:\.00)?)(?!\.?\d)' }
  - name: Sales in a month
    inputs: what was our turnover in October
    metadata: { answer: '(?<![\d.])(?:285605\.00\d*|285605\.00?|285605(?:\.00)?)(?!\.?\d)' }
  - name: Best product
    inputs: Which product brought in the most money?
    metadata: { answer: '\bSilage wrap\b' }
  - name: Small orders
    inputs: How many orders came to less than 250 euros?
    metadata: { answer: '(?<![\d.])468(?:\.0+)?(?!\.?\d)' }
  - name: Units with two filters
    inputs: How many units of lime did Huber Gardens buy?
    metadata: { answer: '(?<![\d.])1027(?:\.0+)?(?!\.?\d)' }
  - name: Least frequent customer
    inputs: Who ordered from us least often?
    metadata: { answer: '\bDorn Dairy\b' }
  - name: One order
    inputs: What was the amount on order 000918?
    metadata: { answer: '(?<![\d.])(?:2239\.91\d*|2239\.90?|2240(?:\.00)?)(?!\.?\d)' }
evaluators:
  - Script: |
      export default ({ output, metadata }) =>
        new RegExp(metadata.answer, 'i').test(output.replace(/(?<=\d),(?=\d{3})/g, ''));
