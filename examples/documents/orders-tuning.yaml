name: Questions on the orders, for tuning
cases:
  - name: Number of orders
    inputs: How many orders are there?
    metadata: { answer: '(?<![\d.])2000(?:\.0+)?(?!\.?\d)' }
  - name: Orders of a customer
    inputs: How many times did Dorn Dairy order from us?
    metadata: { answer: '(?<![\d.])156(?:\.0+)?(?!\.?\d)' }
  - name: Revenue of a region
    inputs: What's the total revenue in the North?
    metadata: { answer: '(?<![\d.])(?:583937\.04\d*|583937\.00?|583937(?:\.00)?)(?!\.?\d)' }
  - name: Average for a product
    inputs: What is the average order value for fertiliser?
    metadata: { answer: '(?<![\d.])(?:1339\.81\d*|1339\.80?|1340(?:\.00)?)(?!\.?\d)' }
  - name: Sales in a month
    inputs: how much money did we take in March
    metadata: { answer: '(?<![\d.])(?:182134\.93\d*|182134\.90?|182135(?:\.00)?)(?!\.?\d)' }
  - name: Best customer
    inputs: Which customer spent the most?
    metadata: { answer: '\bBergmann Agrar\b' }
  - name: Large orders
    inputs: How many orders were over 5000 euros?
    metadata: { answer: '(?<![\d.])115(?:\.0+)?(?!\.?\d)' }
  - name: Units with two filters
    inputs: How many fence posts did we sell in the West?
    metadata: { answer: '(?<![\d.])2440(?:\.0+)?(?!\.?\d)' }
  - name: Least ordered product
    inputs: Which product had the fewest orders?
    metadata: { answer: '\bWheat seed\b' }
  - name: One order
    inputs: How much was order 000742?
    metadata: { answer: '(?<![\d.])(?:591\.79\d*|591\.80?|592(?:\.00)?)(?!\.?\d)' }
evaluators:
  - Script: |
      export default ({ output, metadata }) =>
        new RegExp(metadata.answer, 'i').test(output.replace(/(?<=\d),(?=\d{3})/g, ''));
