import { failed } from '../protocol/errors';
import type { JobResult, RegoQuery } from '../protocol/messages';

/** 256 MiB, in pages. */
const MEMORY = { initial: 16, maximum: 4096 };

/** Evaluates Rego that OPA has compiled. It gives, as JSON text, a result or null for each entrypoint. */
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
    // The library throws texts and plain objects too.
    return failed('error', typeof thrown === 'string' ? thrown : (thrown as Error).message);
  }
}
