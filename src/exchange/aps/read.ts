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

/** The files that came with a set, by the paths that it gives. */
export type FileResolver = (path: string) => Uint8Array | undefined;

interface Source {
  path?: string;
  url?: string;
  headers?: JsonObject;
  timeout_ms?: number;
}

/** A set with one engine. The documentation of APS leaves `type` out. */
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

/** Reads a rule, a list of rules, or a set in any of its three shapes. Policies without an id are named after `stem`. */
export function readAps(
  json: Json,
  stem: string,
  beside: FileResolver = () => undefined,
): Result<Policy[]> {
  return attempt(() => policiesIn(json, stem, beside));
}

/** A policy for each entrypoint of a compiled Rego bundle. */
export function readRegoBundle(bytes: Uint8Array, stem: string): Result<Policy[]> {
  return attempt(() => regoIn(bytes, stem));
}

function attempt(read: () => Policy[]): Result<Policy[]> {
  try {
    return { ok: true, value: read() };
  } catch (error) {
    return { ok: false, message: errorMessage(error) };
  }
}

function must<T>(result: Result<T>, where = ''): T {
  if (result.ok) return result.value;
  throw new Error(where + result.message);
}

function policiesIn(json: Json, stem: string, beside: FileResolver): Policy[] {
  if (Array.isArray(json)) return rulesIn(json, stem, {});
  if (isJsonObject(json) && 'policy_set' in json) return byPoint(json.policy_set, stem, beside);
  if (!isJsonObject(json) || !('aps_version' in json)) return [policyIn(json, { id: stem })];

  const set = must(checkAgainstSchema<PolicySet>(SET_SCHEMA, json, 'The set'));
  const { type = 'dsl', source = {}, policies } = set;
  const shared = sharedBy(set);
  if (type === 'dsl' && policies?.length) return rulesIn(policies, stem, shared);
  if (type === 'dsl' && !source.url && !source.path) throw new Error('The set has no policies.');
  return engineIn(type, source, stem, beside).map((policy) => ({ ...policy, ...shared }));
}

function sharedBy({
  aps_version = '0.1.0',
  on_error,
}: Partial<PolicySet>): Pick<Policy, 'on_error'> {
  if (!aps_version.startsWith('0.1.'))
    throw new Error(`The set is for APS ${aps_version}, and Paddock reads 0.1.`);
  return on_error === 'allow' ? { on_error } : {};
}

function rulesIn(rules: Json[], stem: string, shared: object): Policy[] {
  return rules.map((rule, index) =>
    policyIn(rule, { id: `${stem}-${index}`, ...shared }, `policies.${index}: `),
  );
}

/** APS allows no unknown field, and a misspelt `applies_to` would widen a rule to every point. */
function policyIn(value: Json, defaults: object, where = ''): Policy {
  const given = isJsonObject(value) ? { ...defaults, ...value } : value;
  const policy = must(readPolicy(given), where);
  const [stray] = listUnknownFields(policy);
  if (stray) throw new Error(`${where}${stray} is not a field of a policy.`);
  return policy;
}

function byPoint(json: Json, stem: string, beside: FileResolver): Policy[] {
  const set = must(
    checkAgainstSchema<Partial<PolicySet> & Partial<Record<string, (Source & JsonObject)[]>>>(
      BY_POINT_SCHEMA,
      json,
      'policy_set',
    ),
  );
  const shared = sharedBy(set);
  const faults: string[] = [];
  const policies = APS_POINTS.flatMap((point) =>
    (set[point] ?? []).flatMap((entry, index) => {
      const id = entry.path ? policyIdFromPath(entry.path) : `${stem}-${point}-${index}`;
      const type = typeof entry.type === 'string' ? entry.type : 'dsl';
      const read = attempt(() =>
        'condition' in entry ? [policyIn(entry, { id })] : engineIn(type, entry, id, beside),
      );
      if (!read.ok) faults.push(`${point}.${index}: ${read.message}`);
      const here = read.ok
        ? read.value.filter(({ applies_to }) => applies_to?.includes(point) ?? true)
        : [];
      if (read.ok && here.length === 0) faults.push(`${point}.${index}: It is for another point.`);
      return here.map((policy): Policy => ({ ...policy, ...shared, applies_to: [point] }));
    }),
  );
  if (faults.length > 0) throw new Error(faults.join(' '));
  return policies;
}

/** The policies that a set names by an address or a path. */
function engineIn(
  type: string,
  { url, path, headers, timeout_ms }: Source,
  id: string,
  beside: FileResolver,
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
    return [policyIn(JSON.parse(JSON.stringify(remote)) as Json, {})];
  }
  if (!['dsl', 'rego'].includes(type))
    throw new Error(`Policies of the type ${type} cannot be run.`);
  if (!path) throw new Error('It names neither a path nor a url.');
  if (path.endsWith('.rego'))
    throw new Error(
      `${path} is Rego source, which a browser cannot compile. Name a bundle from opa build -t wasm.`,
    );
  const bytes = beside(path);
  if (!bytes) throw new Error(`${path} is not here. Import a ZIP of the set and its files.`);
  if (type === 'rego' || looksLikeBundle(bytes)) return regoIn(bytes, id);
  return policiesIn(
    must(readYaml(must(decodeText(bytes), `${path}: `)), `${path}: `),
    id,
    () => undefined,
  );
}

function regoIn(bytes: Uint8Array, stem: string): Policy[] {
  const { entrypoints } = must(openBundle(bytes));
  const bundle = toBase64(bytes);
  const deciding = entrypoints.filter(
    (path) => !REGO_SIBLING_RULES.includes(path.split('/').at(-1) ?? ''),
  );
  return deciding.map((entrypoint) => {
    const point = APS_POINTS.find((point) => entrypoint.split('/').includes(point));
    const id = deciding.length > 1 ? `${stem}-${point ?? entrypoint}` : stem;
    return {
      id: id.slice(0, MAX_ID_LENGTH),
      type: 'rego',
      entrypoint,
      bundle,
      ...(point && { applies_to: [point] }),
    };
  });
}

/** A file's name without its folders and endings. */
export function policyIdFromPath(path: string): string {
  return (
    path.replace(/^.*\/|(\.(aps|json|ya?ml|tar|t?gz|zip|rego))+$/gi, '').slice(0, 150) || 'policy'
  );
}
