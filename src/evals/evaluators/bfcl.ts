import type { ToolCallRequest } from '../../agent';
import { checkAgainstSchema } from '../../formats/schema-check';
import { checkArguments } from '../../tools/run/arguments';
import { toToolSpec } from '../inputs/tool-spec';
import { findCallsMismatch, type BfclAnswer } from './bfcl-score';
import {
  BOOLEAN,
  defineEvaluator,
  failIf,
  type EvaluatorDependencies,
  type TrialData,
} from './evaluator';

const ANSWERS_SCHEMA = {
  type: 'array',
  items: {
    type: 'object',
    minProperties: 1,
    maxProperties: 1,
    additionalProperties: { type: 'object', additionalProperties: { type: 'array' } },
  },
};

/** Converts the arguments to their declared types, as Paddock does before it runs a tool. */
function convertArguments(
  calls: readonly ToolCallRequest[],
  { inputs }: TrialData,
  { sandbox, signal }: EvaluatorDependencies,
): Promise<ToolCallRequest[]> {
  return Promise.all(
    calls.map(async (call) => {
      const offered = inputs.functions?.find(({ name }) => name === call.name);
      const checked =
        offered && (await checkArguments(sandbox, toToolSpec(offered), call.arguments, signal));
      return checked?.ok ? { ...call, arguments: checked.arguments } : call;
    }),
  );
}

/**
 * Scores the first reply's calls against the BFCL answers in `expected_output`. The label `calls`
 * says what help the calls needed, or would have needed, to be right. Pydantic Evals has no such
 * evaluator.
 */
export const BFCL = defineEvaluator<{ any_call?: boolean }>({
  parameters: { any_call: BOOLEAN },
  async evaluate({ any_call }, trial, dependencies) {
    const {
      rawCase: { expected_output },
      inputs: { functions = [] },
      generated,
    } = trial;
    const answers = checkAgainstSchema<BfclAnswer[]>(
      ANSWERS_SCHEMA,
      any_call ? [] : (expected_output ?? null),
      'expected_output',
    );
    if (!answers.ok) throw new Error(answers.message);
    const findMismatch = (calls: readonly ToolCallRequest[]): string | undefined => {
      if (!any_call) return findCallsMismatch(calls, answers.value, functions);
      return calls.length > 0 ? undefined : 'No call was made.';
    };

    const {
      calls = [],
      written,
      ending,
    } = generated.find((message) => message.role === 'assistant') ?? {};
    const mismatch = findMismatch(calls);
    const unexecutedCalls = ending?.kind === 'written-calls' ? ending.calls : undefined;
    let label = written ? 'right once recovered from text' : 'right as delivered';
    if (mismatch && unexecutedCalls && !findMismatch(unexecutedCalls))
      label = 'right if recovered from text';
    else if (mismatch)
      label = findMismatch(await convertArguments(unexecutedCalls ?? calls, trial, dependencies))
        ? 'wrong'
        : 'right if converted';
    return [...failIf(mismatch), { name: 'calls', value: label }];
  },
});
