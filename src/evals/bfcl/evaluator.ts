import type { ToolCallRequest } from '../../agent';
import { checkAgainstSchema } from '../../formats/schema-check';
import { fitArguments } from '../../tools/arguments';
import {
  BOOLEAN,
  defineEvaluator,
  failIf,
  type EvaluatorDependencies,
  type TrialData,
} from '../evaluators/evaluator';
import { toToolSpec } from './functions';
import { findCallsMismatch, type BfclAnswer } from './score';

const ANSWERS = {
  type: 'array',
  items: {
    type: 'object',
    minProperties: 1,
    maxProperties: 1,
    additionalProperties: { type: 'object', additionalProperties: { type: 'array' } },
  },
};

/** The calls as a tool would get them. */
function converted(
  calls: readonly ToolCallRequest[],
  { inputs }: TrialData,
  { sandbox, signal }: EvaluatorDependencies,
): Promise<ToolCallRequest[]> {
  return Promise.all(
    calls.map(async (call) => {
      const offered = inputs.functions?.find(({ name }) => name === call.name);
      const fitted =
        offered && (await fitArguments(sandbox, toToolSpec(offered), call.arguments, signal));
      return fitted?.ok ? { ...call, arguments: fitted.arguments } : call;
    }),
  );
}

/**
 * Paddock's own: scores the first reply's calls against the answers in `expected_output`. Its label
 * `calls` says what help they needed, or would have needed, to be right.
 */
export const BFCL = defineEvaluator<{ any_call?: boolean }>({
  parameters: { any_call: BOOLEAN },
  async evaluate({ any_call }, evidence, means) {
    const {
      rawCase: { expected_output },
      inputs: { functions = [] },
      generated,
    } = evidence;
    const answers = checkAgainstSchema<BfclAnswer[]>(
      ANSWERS,
      any_call ? [] : (expected_output ?? null),
      'expected_output',
    );
    if (!answers.ok) throw new Error(answers.message);
    const faultIn = (calls: readonly ToolCallRequest[]): string | undefined => {
      if (!any_call) return findCallsMismatch(calls, answers.value, functions);
      return calls.length > 0 ? undefined : 'No call was made.';
    };

    const {
      calls = [],
      written,
      ending,
    } = generated.find((message) => message.role === 'assistant') ?? {};
    const fault = faultIn(calls);
    const unrun = ending?.kind === 'written-calls' ? ending.calls : undefined;
    let label = written ? 'right once recovered from text' : 'right as delivered';
    if (fault && unrun && !faultIn(unrun)) label = 'right if recovered from text';
    else if (fault)
      label = faultIn(await converted(unrun ?? calls, evidence, means))
        ? 'wrong'
        : 'right if converted';
    return [...failIf(fault), { name: 'calls', value: label }];
  },
});
