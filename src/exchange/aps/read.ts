import { toBase64 } from '../../formats/base64';
import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import { errorMessage, type Result } from '../../formats/result';
import { checkAgainstSchema } from '../../formats/schema-check';
import { decodeText } from '../../formats/text-encoding';
import { readYaml } from '../../formats/yaml';
import { looksLikeBundle, openBundle } from '../../policy/bundle';
import { REGO_SIBLING_RULES } from '../../policy/deciders';
import { APS_POINTS, type Policy } from '../../policy/policy';
import { strictObjectSchema } from '../../policy/raw-decision';
import { listUnknownFields, MAX_ID_LENGTH, readPolicy } from '../../policy/read';

/** Returns a file that came with a policy set, by the path that the set gives for it. */
export type FileResolver = (path: string) => Uint8Array | undefined;

interface Source {
  path?: string;
  url?: string;
  headers?: JsonObject;
  timeout_ms?: number;
}

/**
 * A policy set of the Agent Policy Specification (APS) with one engine. The APS documentation
 * omits `type`.
 */
interface PolicySet {
  aps_version: string;
  type?: string;
  source?: Source;
  policies?: Json[];
  on_error?: string;
}

const list = { type: 'array' };
const text = { type: 'string' };
const common = {
  aps_version: { ...text, pattern: String.raw`^\d+\.\d+\.\d+$` },
  on_error: { enum: ['deny', 'allow'] },
};
const source = { type: 'object', properties: { path: text, url: text } };

const SET_SCHEMA = strictObjectSchema(['aps_version'], {
  ...common,
  type: text,
  transport: text,
  source,
  policies: list,
});
const BY_POINT_SCHEMA = strictObjectSchema([], {
  ...common,
  ...Object.fromEntries(APS_POINTS.map((point) => [point, { ...list, items: source }])),
});

export function looksLikeAps(json: Json): boolean {
  const [first] = [json].flat();
  return (
    isJsonObject(first) &&
    !('format' in first) &&
    ['aps_version', 'policy_set', 'condition', 'action'].some((key) => key in first)
  );
}

/** Reads a rule, a list of rules, or a set in any of its three shapes. Policies without an id are named after `baseId`. */
export function readAps(
  json: Json,
  baseId: string,
  resolveFile: FileResolver = () => undefined,
): Result<Policy[]> {
  return catchAsResult(() => readPolicies(json, baseId, resolveFile));
}

/** A policy for each entrypoint of a compiled Rego bundle. */
export function readRegoBundle(bytes: Uint8Array, baseId: string): Result<Policy[]> {
  return catchAsResult(() => readRegoPolicies(bytes, baseId));
}

function catchAsResult(read: () => Policy[]): Result<Policy[]> {
  try {
    return { ok: true, value: read() };
  } catch (error) {
    return { ok: false, message: errorMessage(error) };
  }
}

function unwrap<T>(result: Result<T>, location = ''): T {
  if (result.ok) return result.value;
  throw new Error(location + result.message);
}

function readPolicies(json: Json, baseId: string, resolveFile: FileResolver): Policy[] {
  if (Array.isArray(json)) return readRules(json, baseId, {});
  if (isJsonObject(json) && 'policy_set' in json)
    return readSetByPoint(json.policy_set, baseId, resolveFile);
  if (!isJsonObject(json) || !('aps_version' in json))
    return [readStrictPolicy(json, { id: baseId })];

  const set = unwrap(checkAgainstSchema<PolicySet>(SET_SCHEMA, json, 'The set'));
  const { type = 'dsl', source = {}, policies } = set;
  const shared = readSharedFields(set);
  if (type === 'dsl' && policies?.length) return readRules(policies, baseId, shared);
  if (type === 'dsl' && !source.url && !source.path) throw new Error('The set has no policies.');
  return readReferencedPolicies(type, source, baseId, resolveFile).map((policy) => ({
    ...policy,
    ...shared,
  }));
}

function readSharedFields({
  aps_version = '0.1.0',
  on_error,
}: Partial<PolicySet>): Pick<Policy, 'on_error'> {
  if (!aps_version.startsWith('0.1.'))
    throw new Error(`The set is for APS ${aps_version}, and Paddock reads 0.1.`);
  return on_error === 'allow' ? { on_error } : {};
}

function readRules(rules: Json[], baseId: string, shared: object): Policy[] {
  return rules.map((rule, index) =>
    readStrictPolicy(rule, { id: `${baseId}-${index}`, ...shared }, `policies.${index}: `),
  );
}

/** APS allows no unknown field, and a misspelt `applies_to` would widen a rule to every point. */
function readStrictPolicy(value: Json, defaults: object, location = ''): Policy {
  const given = isJsonObject(value) ? { ...defaults, ...value } : value;
  const policy = unwrap(readPolicy(given), location);
  const [unknownField] = listUnknownFields(policy);
  if (unknownField) throw new Error(`${location}${unknownField} is not a field of a policy.`);
  return policy;
}

function readSetByPoint(json: Json, baseId: string, resolveFile: FileResolver): Policy[] {
  const set = unwrap(
    checkAgainstSchema<Partial<PolicySet> & Partial<Record<string, (Source & JsonObject)[]>>>(
      BY_POINT_SCHEMA,
      json,
      'policy_set',
    ),
  );
  const shared = readSharedFields(set);
  const errors: string[] = [];
  const policies = APS_POINTS.flatMap((point) =>
    (set[point] ?? []).flatMap((entry, index) => {
      const id = entry.path ? policyIdFromPath(entry.path) : `${baseId}-${point}-${index}`;
      const type = typeof entry.type === 'string' ? entry.type : 'dsl';
      const read = catchAsResult(() =>
        'condition' in entry
          ? [readStrictPolicy(entry, { id })]
          : readReferencedPolicies(type, entry, id, resolveFile),
      );
      if (!read.ok) errors.push(`${point}.${index}: ${read.message}`);
      const applicable = read.ok
        ? read.value.filter(({ applies_to }) => applies_to?.includes(point) ?? true)
        : [];
      if (read.ok && applicable.length === 0)
        errors.push(`${point}.${index}: The policy does not apply at this point.`);
      return applicable.map((policy): Policy => ({ ...policy, ...shared, applies_to: [point] }));
    }),
  );
  if (errors.length > 0) throw new Error(errors.join(' '));
  return policies;
}

/** The policies that a set names by an address or a path. */
function readReferencedPolicies(
  type: string,
  { url, path, headers, timeout_ms }: Source,
  id: string,
  resolveFile: FileResolver,
): Policy[] {
  if (type === 'runtime')
    throw new Error('A runtime policy is code of another program. Write it as a script.');
  if (url && ['dsl', 'llm', 'rego'].includes(type)) {
    const point = APS_POINTS.find((point) => type === 'rego' && url.includes(`/aps/${point}`));
    const remote = {
      id,
      type: type === 'rego' ? 'opa' : 'http',
      applies_to: point && [point],
      url,
      headers,
      timeout_ms,
    };
    return [readStrictPolicy(JSON.parse(JSON.stringify(remote)) as Json, {})];
  }
  if (!['dsl', 'rego'].includes(type))
    throw new Error(`Policies of the type ${type} cannot be run.`);
  if (!path) throw new Error('The entry has neither a path nor a url.');
  if (path.endsWith('.rego'))
    throw new Error(
      `${path} is Rego source, which a browser cannot compile. Name a bundle from opa build -t wasm.`,
    );
  const bytes = resolveFile(path);
  if (!bytes) throw new Error(`${path} was not found. Import a ZIP of the set and its files.`);
  if (type === 'rego' || looksLikeBundle(bytes)) return readRegoPolicies(bytes, id);
  return readPolicies(
    unwrap(readYaml(unwrap(decodeText(bytes), `${path}: `)), `${path}: `),
    id,
    () => undefined,
  );
}

function readRegoPolicies(bytes: Uint8Array, baseId: string): Policy[] {
  const { entrypoints } = unwrap(openBundle(bytes));
  const bundle = toBase64(bytes);
  const decisionEntrypoints = entrypoints.filter(
    (path) => !REGO_SIBLING_RULES.includes(path.split('/').at(-1) ?? ''),
  );
  return decisionEntrypoints.map((entrypoint) => {
    const point = APS_POINTS.find((point) => entrypoint.split('/').includes(point));
    const id = decisionEntrypoints.length > 1 ? `${baseId}-${point ?? entrypoint}` : baseId;
    return {
      id: id.slice(0, MAX_ID_LENGTH),
      type: 'rego',
      entrypoint,
      bundle,
      ...(point && { applies_to: [point] }),
    };
  });
}

/** Derives a policy id from a file's name, without its folders and extensions. */
export function policyIdFromPath(path: string): string {
  return (
    path.replace(/^.*\/|(\.(aps|json|ya?ml|tar|t?gz|zip|rego))+$/gi, '').slice(0, 150) || 'policy'
  );
}
