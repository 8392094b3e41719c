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
  - name: Sales in a month 2
    inputs: what was our turnover in October
    metadata: { answer: '(?<![\d.])(?:285605\.00\d*|285605\.00?|285605(?:\.00)?)(?!\.?\d)' }
  - name: Best product
    inputs: Which product brought in the most money?
    metadata: { answer: '\bSilage wrap\b' }
  - name: Small orders
    inputs: How many orders came to less than 250 euros?
    metadata: { answer: '(?<![\d.])468(?:\.0+)?(?!\.?\d)' }
  - name: Units with two filters 2
    inputs: How many units of lime did Huber Gardens buy?
    metadata: { answer: '(?<![\d.])1027(?:\.0+)?(?!\.?\d)' }
  - name: Least frequent customer
    inputs: Who ordered from us least often?
    metadata: { answer: '\bDorn Dairy\b' }
  - name: One order 2
    inputs: What was the amount on order 000918?
    metadata: { answer: '(?<![\d.])(?:2239\.91\d*|2239\.90?|2240(?:\.00)?)(?!\.?\d)' }
  - name: Total units
    inputs: How many units did we sell altogether?
    metadata: { answer: '(?<![\d.])76563(?:\.0+)?(?!\.?\d)' }
  - name: Orders of a customer 2
    inputs: How many orders did Falk Brothers place?
    metadata: { answer: '(?<![\d.])160(?:\.0+)?(?!\.?\d)' }
  - name: Sales in a region
    inputs: What's the total amount for the West region?
    metadata: { answer: '(?<![\d.])(?:645467\.14\d*|645467\.10?|645467(?:\.00?)?)(?!\.?\d)' }
  - name: Average for a product 2
    inputs: On average, how much does a fertiliser order come to?
    metadata: { answer: '(?<![\d.])(?:1339\.81\d*|1339\.80?|1340(?:\.00?)?)(?!\.?\d)' }
  - name: Sales in a month 3
    inputs: how much money did we take in March
    metadata: { answer: '(?<![\d.])(?:182134\.93\d*|182134\.90?|182135(?:\.00?)?)(?!\.?\d)' }
  - name: Best customer 2
    inputs: Which customer spent the most with us?
    metadata: { answer: '\bBergmann\s+Agrar\b' }
  - name: Large orders 2
    inputs: How many orders were over 5000 euros?
    metadata: { answer: '(?<![\d.])115(?:\.0+)?(?!\.?\d)' }
  - name: Spending with two filters
    inputs: What did Linden Stables pay in total for fence posts?
    metadata: { answer: '(?<![\d.])(?:8335\.10\d*|8335\.10?|8335(?:\.00?)?)(?!\.?\d)' }
  - name: Least ordered product 2
    inputs: Which product had the fewest orders?
    metadata: { answer: '\bWheat\s+seed\b' }
  - name: One order 3
    inputs: Who placed order 001437?
    metadata: { answer: '\bBergmann\s+Agrar\b' }
  - name: Overall average
    inputs: What's our average order value?
    metadata: { answer: '(?<![\d.])(?:1403\.08\d*|1403\.10?|1403(?:\.00?)?)(?!\.?\d)' }
  - name: Orders in a region
    inputs: How many orders came from the Central region?
    metadata: { answer: '(?<![\d.])215(?:\.0+)?(?!\.?\d)' }
  - name: Sales of a product
    inputs: How much did we make from selling baler twine?
    metadata: { answer: '(?<![\d.])(?:266097\.19\d*|266097\.20?|266097(?:\.00?)?)(?!\.?\d)' }
  - name: Largest order
    inputs: How much was our most expensive single order?
    metadata: { answer: '(?<![\d.])(?:13592\.17\d*|13592\.20?|13592(?:\.00?)?)(?!\.?\d)' }
  - name: Orders in a month
    inputs: how many orders did we get in June
    metadata: { answer: '(?<![\d.])154(?:\.0+)?(?!\.?\d)' }
  - name: Weakest customer
    inputs: Which of our buyers brought in the least revenue?
    metadata: { answer: '\bDorn\s+Dairy\b' }
  - name: Bulk orders
    inputs: How many orders were for 100 units or more?
    metadata: { answer: '(?<![\d.])226(?:\.0+)?(?!\.?\d)' }
  - name: Units with two filters 3
    inputs: What quantity of wheat seed did we sell in the North?
    metadata: { answer: '(?<![\d.])2007(?:\.0+)?(?!\.?\d)' }
  - name: Spending of a customer 2
    inputs: What do Moser Poultry's purchases add up to in euros?
    metadata: { answer: '(?<![\d.])(?:224773\.67\d*|224773\.70?|224774(?:\.00?)?)(?!\.?\d)' }
  - name: One order 4
    inputs: What product was on order 000652?
    metadata: { answer: '\bBarley\s+seed\b' }
evaluators:
  - Script: |
      export default ({ output, metadata }) =>
        new RegExp(metadata.answer, 'i').test(output.replace(/(?<=\d),(?=\d{3})/g, ''));
