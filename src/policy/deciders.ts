import type { GuardContext, Point } from '../agent';
import { fromBase64 } from '../formats/base64';
import { parseJson, type Json, type JsonObject } from '../formats/json';
import type { JobResult } from '../sandbox/protocol/messages';
import type { Sandbox } from '../sandbox/sandbox';
import { openBundle, type RegoBundle } from './bundle';
import {
  TIMEOUT_MS,
  type Policy,
  type RegoPolicy,
  type RemotePolicy,
  type Rule,
  type ScriptPolicy,
} from './policy';
import { normaliseRegoResult } from './raw-decision';
import { askServer } from './remote';

/** What script, Rego and server policies need in order to run. */
export interface DeciderDependencies {
  sandbox: Sandbox;
  /** Gives the headers for a request to a policy's server. Throws if the request may not be sent. */
  authorizedHeaders(
    policy: RemotePolicy,
    guardContext: Omit<GuardContext, 'facts'>,
  ): Promise<Record<string, string>>;
}

/** What a policy is asked to decide on. */
export interface DecisionRequest extends Omit<GuardContext, 'facts'> {
  point: Point;
  context: JsonObject;
}

/** Runs a policy that is not a rule, and gives its answer unchecked. Throws if there is no answer. */
export type Decide = (
  policy: Exclude<Policy, Rule>,
  request: DecisionRequest,
) => Promise<Json | undefined>;

/** The limits leave room for a history of many megabytes. */
const SCRIPT_LIMITS = { memoryMiB: 256, resultBytes: 16 * 2 ** 20 };

/**
 * When a Rego decision is only a word such as `deny`, these rules of the same package supply its
 * details.
 */
export const REGO_SIBLING_RULES = ['reason', 'redactions', 'transformation'];

const readTimeLimit = ({ timeout_ms }: ScriptPolicy | RegoPolicy): number =>
  timeout_ms ?? TIMEOUT_MS.default;

function unwrapResult(result: JobResult<string>): Json | undefined {
  if (result.ok) return parseJson(result.value);
  const { line, message } = result.error;
  throw new Error(line ? `Line ${line}: ${message}` : message);
}

export function createDecider(dependencies: DeciderDependencies): Decide {
  const bundles = new Map<RegoPolicy, RegoBundle>();

  async function runScript(
    policy: ScriptPolicy,
    { context, signal }: DecisionRequest,
  ): Promise<Json | undefined> {
    const program = {
      source: policy.source,
      argsJson: JSON.stringify(context),
      limits: { ...SCRIPT_LIMITS, timeMs: readTimeLimit(policy) },
    };
    return unwrapResult(await dependencies.sandbox.runWithoutHost(program, signal));
  }

  function openBundleOnce(policy: RegoPolicy): RegoBundle {
    const cached = bundles.get(policy);
    if (cached) return cached;
    const opened = openBundle(fromBase64(policy.bundle));
    if (!opened.ok) throw new Error(opened.message);
    bundles.set(policy, opened.value);
    return opened.value;
  }

  async function runRego(policy: RegoPolicy, { context, signal }: DecisionRequest): Promise<Json> {
    const { entrypoints: all, ...bundle } = openBundleOnce(policy);
    const toSiblingPath = (name: string): string => policy.entrypoint.replace(/[^/]*$/, name);
    const siblings = REGO_SIBLING_RULES.filter((name) => all.includes(toSiblingPath(name)));
    const query = {
      ...bundle,
      entrypoints: [policy.entrypoint, ...siblings.map(toSiblingPath)],
      inputJson: JSON.stringify(context),
    };
    const [result, ...siblingResults] = unwrapResult(
      await dependencies.sandbox.queryRego(query, readTimeLimit(policy), signal),
    ) as Json[];
    const siblingValues = Object.fromEntries(
      siblings.map((name, index) => [name, siblingResults[index] ?? null]),
    );
    return normaliseRegoResult(
      typeof result === 'string' ? { decision: result, ...siblingValues } : result,
    );
  }

  return async (policy, request) => {
    if (policy.type === 'script') return runScript(policy, request);
    if (policy.type === 'rego') return runRego(policy, request);
    return askServer(policy, request, await dependencies.authorizedHeaders(policy, request));
  };
}
