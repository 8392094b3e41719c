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

/** What the policies that are not rules need. */
export interface DeciderDependencies {
  sandbox: Sandbox;
  /** The headers for a request to a policy's server. It throws if that may not be sent. */
  authorizedHeaders(
    policy: RemotePolicy,
    hearing: Omit<GuardContext, 'facts'>,
  ): Promise<Record<string, string>>;
}

export interface DecisionRequest extends Omit<GuardContext, 'facts'> {
  point: Point;
  context: JsonObject;
}

/** Gives what a policy answers, unchecked, or throws why it does not. */
export type Decide = (
  policy: Exclude<Policy, Rule>,
  given: DecisionRequest,
) => Promise<Json | undefined>;

/** Room for a history of many megabytes. */
const SCRIPT_LIMITS = { memoryMiB: 256, resultBytes: 16 * 2 ** 20 };

/** The rules that stand beside a decision that is only a word. */
export const REGO_SIBLING_RULES = ['reason', 'redactions', 'transformation'];

const timeOf = ({ timeout_ms }: ScriptPolicy | RegoPolicy): number =>
  timeout_ms ?? TIMEOUT_MS.default;

function valueOf(ended: JobResult<string>): Json | undefined {
  if (ended.ok) return parseJson(ended.value);
  const { line, message } = ended.error;
  throw new Error(line ? `Line ${line}: ${message}` : message);
}

export function createDecider(means: DeciderDependencies): Decide {
  const bundles = new Map<RegoPolicy, RegoBundle>();

  async function runScript(
    policy: ScriptPolicy,
    { context, signal }: DecisionRequest,
  ): Promise<Json | undefined> {
    const program = {
      source: policy.source,
      argsJson: JSON.stringify(context),
      limits: { ...SCRIPT_LIMITS, timeMs: timeOf(policy) },
    };
    return valueOf(await means.sandbox.runWithoutHost(program, signal));
  }

  function compiled(policy: RegoPolicy): RegoBundle {
    const known = bundles.get(policy);
    if (known) return known;
    const opened = openBundle(fromBase64(policy.bundle));
    if (!opened.ok) throw new Error(opened.message);
    bundles.set(policy, opened.value);
    return opened.value;
  }

  async function runRego(policy: RegoPolicy, { context, signal }: DecisionRequest): Promise<Json> {
    const { entrypoints: all, ...bundle } = compiled(policy);
    const pathOf = (name: string): string => policy.entrypoint.replace(/[^/]*$/, name);
    const siblings = REGO_SIBLING_RULES.filter((name) => all.includes(pathOf(name)));
    const query = {
      ...bundle,
      entrypoints: [policy.entrypoint, ...siblings.map(pathOf)],
      inputJson: JSON.stringify(context),
    };
    const [result, ...others] = valueOf(
      await means.sandbox.queryRego(query, timeOf(policy), signal),
    ) as Json[];
    const beside = Object.fromEntries(siblings.map((name, index) => [name, others[index] ?? null]));
    return normaliseRegoResult(
      typeof result === 'string' ? { decision: result, ...beside } : result,
    );
  }

  return async (policy, given) => {
    if (policy.type === 'script') return runScript(policy, given);
    if (policy.type === 'rego') return runRego(policy, given);
    return askServer(policy, given, await means.authorizedHeaders(policy, given));
  };
}
