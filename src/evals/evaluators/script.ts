import { isJsonObject, parseJson, type Json } from '../../formats/json';
import { callsIn } from './calls';
import { evaluator, shown, text, type Finding } from './evaluator';

const LIMITS = { timeMs: 10_000, memoryMiB: 256, resultBytes: 2 ** 20 };

function findingOf(result: Json, name?: string): Finding {
  const { value, reason } = isJsonObject(result) ? result : { value: result, reason: null };
  if (value === undefined || typeof value === 'object')
    throw new Error(
      `It returned ${shown(result)}. Return a boolean, a number, a text, { value, reason }, or an object of those.`,
    );
  return { name, value, reason: typeof reason === 'string' ? reason : undefined };
}

/** Paddock's own: a module that runs in the sandbox, with no host. */
export const Script = evaluator<{ source: string }>({
  parameters: { source: text },
  required: ['source'],
  async evaluate(
    { source },
    { written: { inputs, expected_output = null, metadata = null }, output, ms, work },
    { sandbox, signal },
  ) {
    const context = {
      inputs,
      expected_output,
      metadata,
      output,
      duration: ms / 1000,
      calls: callsIn(work),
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
