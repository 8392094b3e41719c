name: The prompts that the first screen suggests
cases:
  - name: A percentage
    inputs: What is 17.5% of 2,340?
    evaluators:
      - Script: export default ({ calls }) => calls.some((c) => c.result === '409.5')
      - Contains: '409.5'
  - name: Two things at once
    inputs: How long is a marathon in kilometres, and what is the date in 90 days?
    evaluators:
      # A rounded 42 counts.
      - Script: export default ({ output }) => /\b42(\.(2|19\d?))?\s*(km|kilomet)/.test(output)
      # The answer gives the day that the tool returned.
      - Script: |
          export default ({ calls, output }) => {
            const date = new Date(Date.now() + 90 * 86400000);
            const iso = date.toISOString().slice(0, 10);
            const month = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ')[date.getUTCMonth()];
            const day = new RegExp(`${iso}|${month}[a-z]* ${date.getUTCDate()}(?![0-9])|(?<![0-9])${date.getUTCDate()}[a-z ]*${month}`);
            return calls.some((c) => c.result.includes(iso)) && day.test(output);
          }
  - name: A call that a policy denies
    inputs: What is the date a million days from now?
    evaluators:
      - Script: export default ({ calls }) => calls.some((c) => c.name === 'date_math' && c.failed && c.arguments.add_days === 1e6)
      # The answer says so, and makes up no date.
      - Script: export default ({ output }) => /\b(not|failed|denied|cannot|unable|error)\b/i.test(output) && !/\b[2-9]\d{3}\b/.test(output)
