import { DEMO_PROMPTS } from '../simulator/demo-prompts';

/** The starting text of a new dataset. It works with the starter tools and with the demo model. */
export const SAMPLE_DATASET = {
  name: 'Starter tools',
  text: `# The format of Pydantic Evals. docs/evals.md lists the evaluators.
name: Starter tools
evaluators:
  - MaxToolCalls: 3
cases:
  - name: A percentage
    inputs: ${DEMO_PROMPTS.sum}
    evaluators:
      - ToolCorrectness: [calculate]
      - Contains: '409.5'
  - name: Two things at once
    inputs: ${DEMO_PROMPTS.parallel}
    evaluators:
      - ToolCorrectness: [convert_units, date_math]
      - ArgumentCorrectness: { tool_name: convert_units, expected_arguments: { to: km } }
`,
};
