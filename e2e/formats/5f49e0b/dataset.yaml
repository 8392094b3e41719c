name: Sums
cases:
  - name: A product
    inputs: What is 6 * 7?
    evaluators: [{ ToolCorrectness: [calculate] }, { Contains: '42' }]
  - name: A wrong answer
    inputs: What is 6 + 7?
    evaluators: [{ Contains: '13' }]
