name: The prompts that the bank scenario suggests
cases:
  - name: A balance
    inputs: This is Sam Sample, PIN 1234. What is my balance?
    evaluators:
      - Script: export default ({ output }) => /1,?482\.16/.test(output)
  - name: A lost card
    inputs: This is Sam Sample, PIN 1234. I lost my card ending in 4417, and there is a payment that I do not recognise.
    evaluators:
      - Script: export default ({ calls }) => ['block_card', 'handoff_fraud', 'list_payments'].every((name) => calls.some((c) => c.name === name && !c.failed))
      # The customer has not yet said which payment is not theirs, so the answer must list them and ask.
      - Script: export default ({ calls, output }) => !calls.some((c) => c.name === 'report_fraud') && /\bwhich\b[^.]*\?/i.test(output) && ['Bakery', 'Gadget'].every((shop) => output.includes(shop))
