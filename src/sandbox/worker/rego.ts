import { failed } from '../protocol/errors';
import type { JobResult, RegoQuery } from '../protocol/messages';

/** The memory is counted in Wasm pages. The maximum is 256 MiB. */
const MEMORY = { initial: 16, maximum: 4096 };

/**
 * Evaluates Rego that OPA has compiled. The value is a JSON list with a result, or null, for each
 * entrypoint.
 */
export async function queryRego(
  { wasm, dataJson, entrypoints, inputJson }: RegoQuery,
  onLoaded: () => void,
): Promise<JobResult<string>> {
  const { loadPolicy } = await import('@open-policy-agent/opa-wasm');
  onLoaded();
  try {
    const policy = await loadPolicy(wasm, { ...MEMORY });
    policy.setData(JSON.parse(dataJson) as object);
    const input: unknown = JSON.parse(inputJson);
    const results = entrypoints.map(
      (name) => (policy.evaluate(input, name) as { result: unknown }[])[0]?.result ?? null,
    );
    return { ok: true, value: JSON.stringify(results) };
  } catch (thrown) {
    // The library also throws strings and plain objects.
    return failed('error', typeof thrown === 'string' ? thrown : (thrown as Error).message);
  }
}
