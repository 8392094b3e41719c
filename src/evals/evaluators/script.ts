import { isJsonObject, parseJson, type Json } from '../../formats/json';
import { listCalls } from './calls';
import { defineEvaluator, previewJson, STRING, type EvalFinding } from './evaluator';

const LIMITS = { timeMs: 10_000, memoryMiB: 256, resultBytes: 2 ** 20 };

function findingOf(result: Json, name?: string): EvalFinding {
  const { value, reason } = isJsonObject(result) ? result : { value: result, reason: null };
  if (value === undefined || typeof value === 'object')
    throw new Error(
      `It returned ${previewJson(result)}. Return a boolean, a number, a text, { value, reason }, or an object of those.`,
    );
  return { name, value, reason: typeof reason === 'string' ? reason : undefined };
}

/** Paddock's own: a module that runs in the sandbox, with no host. */
export const Script = defineEvaluator<{ source: string }>({
  parameters: { source: STRING },
  required: ['source'],
  async evaluate(
    { source },
    { rawCase: { inputs, expected_output = null, metadata = null }, output, ms, generated },
    { sandbox, signal },
  ) {
    const context = {
      inputs,
      expected_output,
      metadata,
      output,
      duration: ms / 1000,
      calls: listCalls(generated),
    };
    const ran = await sandbox.runAlone(
      { source, argsJson: JSON.stringify(context), limits: LIMITS },
      signal,
    );
    if (!ran.ok)
      throw new Error(`${ran.fault.line ? `Line ${ran.fault.line}: ` : ''}${ran.fault.message}`);
    const result = parseJson(ran.value) ?? null;
    return isJsonObject(result) && !('value' in result)
      ? Object.entries(result).map(([name, one]) => findingOf(one, name))
      : [findingOf(result)];
  },
});
