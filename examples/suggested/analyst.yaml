name: The prompts that the analyst scenario suggests
cases:
  - name: The best region
    inputs: Which region has the most revenue?
    evaluators:
      - Script: |
          export default ({ calls, output }) => calls.some(({ arguments: args, result, failed }) =>
            !failed && args.measure === 'sum' && args.column === 'revenue' && args.group_by === 'region' &&
            output.includes(JSON.parse(result).largest_first[0].group))
  - name: A report
    inputs: Sum up the revenue by product, and write a report.
    evaluators:
      # The saved report has every product's figure.
      - Script: |
          export default ({ calls }) => {
            const query = calls.find((c) => !c.failed && c.arguments.measure === 'sum' && c.arguments.group_by === 'product');
            const report = calls.find((c) => !c.failed && c.name === 'save_report');
            return !!query && !!report && JSON.parse(query.result).largest_first.every(
              ({ value }) => report.arguments.markdown.replaceAll(',', '').includes(value));
          }
