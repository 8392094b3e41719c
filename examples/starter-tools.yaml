name: Sums and units
evaluators:
  - MaxToolCalls: 3
cases:
  - name: A percentage
    inputs: What is 17.5% of 2,340?
    evaluators:
      - ToolCorrectness: [calculate]
      - Contains: '409.5'
      - Script: export default ({ output }) => output.length < 400
