import { strToU8, zipSync } from 'fflate';
import type { Point } from '../../agent';
import { fromBase64 } from '../../formats/base64';
import { stringifyAs, type Notation } from '../../formats/yaml';
import { listExtensions } from '../../policy/extensions';
import {
  APS_POINTS,
  isRemote,
  isRule,
  listPoints,
  type Policy,
  type RemotePolicy,
  type Rule,
} from '../../policy/policy';
import { resolveAddress } from '../../policy/remote';
import { toFileName } from '../files/file-name';

const aps_version = '0.1.0';

/** The layouts that files of the Agent Policy Specification (APS) come in, each with its label. */
export const APS_LAYOUTS = {
  typed: 'A set, as in the schema of APS',
  untyped: 'A set without a type, as in its SDK',
  byPoint: 'A set by point, with its files in a ZIP',
  rule: 'One bare rule',
};
export type ApsLayout = keyof typeof APS_LAYOUTS;

export interface ApsFile {
  /** Absent if no policy fits the layout. */
  file?: { extension: string; content: string | Uint8Array<ArrayBuffer> };
  /** One sentence for each policy or field that the file could not hold. */
  losses: string[];
}

/**
 * Writes what the layout can hold. A policy that another engine would interpret differently is
 * left out.
 */
export function writeAps(
  policies: readonly Policy[],
  layout: ApsLayout,
  notation: Notation,
): ApsFile {
  const losses: string[] = [];
  const portable = policies.filter((policy) => listExtensions(policy).length === 0);
  const rules = portable.filter(isRule);
  const remote =
    layout === 'typed' && rules.length === 0 ? portable.find(hasOneAddress) : undefined;
  let included: Policy[] = rules;
  if (layout === 'byPoint') included = portable;
  else if (remote) included = [remote];
  else if (layout === 'rule') included = rules.slice(0, 1);
  const allowsOnError =
    layout === 'byPoint' && included.every(({ on_error }) => on_error === 'allow');

  for (const policy of policies) {
    const { id, applies_to, tools, on_error } = policy;
    const extensions = listExtensions(policy).join(', ');
    if (!included.includes(policy)) {
      losses.push(
        `${id} is left out: ${extensions ? `it uses ${extensions}, which APS lacks` : 'this shape cannot hold it'}.`,
      );
      continue;
    }
    const keepsScope = isRule(policy) && layout !== 'rule';
    const lost = [
      applies_to && !keepsScope && layout !== 'byPoint' && 'applies_to',
      tools && !keepsScope && 'tools',
      on_error === 'allow' && !allowsOnError && 'on_error',
      isRemote(policy) && policy.secret && 'secret',
    ].filter(Boolean);
    if (lost.length > 0) losses.push(`${id} loses ${lost.join(', ')}.`);
  }

  const extension = notation.toLowerCase();
  if (included.length === 0) return { losses };
  if (layout === 'byPoint')
    return {
      losses,
      file: { extension: 'zip', content: writeSetByPoint(included, allowsOnError, notation) },
    };
  const value = remote ? buildRemoteSet(remote) : buildRuleFile(included as Rule[], layout);
  return { losses, file: { extension, content: stringifyAs(notation, value) } };
}

function buildRemoteSet(remote: RemotePolicy): object {
  return {
    aps_version,
    type: toEngineType(remote),
    transport: 'http',
    source: buildSource(remote, listPoints(remote)[0] ?? 'input'),
    ...(remote.type === 'http' && { policies: [] }),
  };
}

function buildRuleFile(rules: Rule[], layout: ApsLayout): object {
  if (layout === 'rule' && rules[0]) return toBareRule(rules[0]);
  const policies = rules.map((rule) => ({
    ...toBareRule(rule),
    applies_to: rule.applies_to,
    tools: rule.tools,
  }));
  return { aps_version, ...(layout === 'typed' && { type: 'dsl' }), policies };
}

function toBareRule({ condition, action, reason, redactions, transformation }: Rule): object {
  return { condition, action, reason, redactions, transformation };
}

const toEngineType = ({ type }: RemotePolicy): string => (type === 'opa' ? 'rego' : 'dsl');

function buildSource(policy: RemotePolicy, point: Point): object {
  return {
    url: resolveAddress(policy, point).href,
    headers: policy.headers,
    timeout_ms: policy.timeout_ms,
  };
}

/** A set holds only one address, but OPA's default address differs from point to point. */
function hasOneAddress(policy: Policy): policy is RemotePolicy {
  return (
    isRemote(policy) &&
    new Set(listPoints(policy).map((point) => resolveAddress(policy, point).href)).size === 1
  );
}

function writeSetByPoint(
  policies: Policy[],
  allowsOnError: boolean,
  notation: Notation,
): Uint8Array<ArrayBuffer> {
  const files: Record<string, Uint8Array> = {};
  const extension = notation.toLowerCase();

  function writeEntry(policy: Policy, index: number, point: Point): object {
    if (isRemote(policy)) return { type: toEngineType(policy), ...buildSource(policy, point) };
    const fileExtension = policy.type === 'rego' ? 'tar.gz' : extension;
    const defaultPath = `policies/${toFileName(policy.id, fileExtension)}`;
    const isNameTaken = policies
      .slice(0, index)
      .some(({ id }) => toFileName(id) === toFileName(policy.id));
    const path = isNameTaken
      ? `policies/${index}/${toFileName(policy.id, fileExtension)}`
      : defaultPath;
    if (policy.type === 'rego') files[path] = fromBase64(policy.bundle);
    else
      files[path] = strToU8(
        stringifyAs(notation, { ...toBareRule(policy as Rule), tools: policy.tools }),
      );
    return { type: policy.type ?? 'dsl', path };
  }

  const lists = APS_POINTS.map(
    (point) =>
      [
        point,
        policies.flatMap((policy, index) =>
          listPoints(policy).includes(point) ? writeEntry(policy, index, point) : [],
        ),
      ] as const,
  );
  const policy_set = {
    aps_version,
    on_error: allowsOnError ? 'allow' : 'deny',
    ...Object.fromEntries(lists),
  };
  return zipSync({
    [`policy-set.${extension}`]: strToU8(stringifyAs(notation, { policy_set })),
    ...files,
  });
}
