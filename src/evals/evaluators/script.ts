import { findCitations } from '../../documents/citations';
import { isJsonObject, parseJson, type Json } from '../../formats/json';
import { listCalls } from './calls';
import { defineEvaluator, previewJson, STRING, type EvalFinding } from './evaluator';

const LIMITS = { timeMs: 10_000, memoryMiB: 256, resultBytes: 2 ** 20 };

function toFinding(result: Json, name?: string): EvalFinding {
  const { value, reason } = isJsonObject(result) ? result : { value: result, reason: null };
  if (value === undefined || typeof value === 'object')
    throw new Error(
      `The script returned ${previewJson(result)}. Return a boolean, a number, a string, { value, reason }, or an object of those.`,
    );
  return { name, value, reason: typeof reason === 'string' ? reason : undefined };
}

/**
 * Runs a module from the dataset in the sandbox, without a host. Pydantic Evals has no such
 * evaluator.
 */
export const Script = defineEvaluator<{ source: string; name?: string }>({
  parameters: { source: STRING, name: STRING },
  required: ['source'],
  async evaluate(
    { source, name },
    {
      rawCase: { inputs, expected_output = null, metadata = null },
      inputs: { prompt },
      output,
      ms,
      generated,
    },
    { sandbox, signal },
  ) {
    const context = {
      inputs,
      expected_output,
      metadata,
      output,
      duration: ms / 1000,
      calls: listCalls(generated),
      sources: findCitations(generated, prompt),
    };
    const outcome = await sandbox.runWithoutHost(
      { source, argsJson: JSON.stringify(context), limits: LIMITS },
      signal,
    );
    if (!outcome.ok)
      throw new Error(
        `${outcome.error.line ? `Line ${outcome.error.line}: ` : ''}${outcome.error.message}`,
      );
    const result = parseJson(outcome.value) ?? null;
    const findings =
      isJsonObject(result) && !('value' in result)
        ? Object.entries(result).map(([key, value]) => toFinding(value, key))
        : [toFinding(result, name)];
    const reason = `${previewJson(source)} gave false for the output ${previewJson(output)}.`;
    return findings.map((finding) =>
      finding.value === false && !finding.reason ? { ...finding, reason } : finding,
    );
  },
});
