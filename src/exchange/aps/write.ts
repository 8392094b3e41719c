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

/** The shapes that APS files come in, each with where it is from. */
export const APS_LAYOUTS = {
  typed: 'A set, as in the schema of APS',
  untyped: 'A set without a type, as in its SDK',
  byPoint: 'A set by point, with its files in a ZIP',
  rule: 'One bare rule',
};
export type ApsLayout = keyof typeof APS_LAYOUTS;

export interface ApsFile {
  /** Absent if no policy fits the shape. */
  file?: { extension: string; content: string | Uint8Array<ArrayBuffer> };
  /** What the file lacks. */
  losses: string[];
}

/** Writes what the shape can hold. A policy that another engine would read otherwise is left out. */
export function writeAps(
  policies: readonly Policy[],
  shape: ApsLayout,
  notation: Notation,
): ApsFile {
  const losses: string[] = [];
  const portable = policies.filter((policy) => listExtensions(policy).length === 0);
  const rules = portable.filter(isRule);
  const remote = shape === 'typed' && rules.length === 0 ? portable.find(hasOneAddress) : undefined;
  const kept: Policy[] =
    shape === 'byPoint'
      ? portable
      : remote
        ? [remote]
        : shape === 'rule'
          ? rules.slice(0, 1)
          : rules;
  const allows = shape === 'byPoint' && kept.every(({ on_error }) => on_error === 'allow');

  for (const policy of policies) {
    const { id, applies_to, tools, on_error } = policy;
    const extensions = listExtensions(policy).join(', ');
    if (!kept.includes(policy)) {
      losses.push(
        `${id} is left out: ${extensions ? `it uses ${extensions}, which APS lacks` : 'this shape cannot hold it'}.`,
      );
      continue;
    }
    const holdsScope = isRule(policy) && shape !== 'rule';
    const lost = [
      applies_to && !holdsScope && shape !== 'byPoint' && 'applies_to',
      tools && !holdsScope && 'tools',
      on_error === 'allow' && !allows && 'on_error',
      isRemote(policy) && policy.secret && 'secret',
    ].filter(Boolean);
    if (lost.length > 0) losses.push(`${id} loses ${lost.join(', ')}.`);
  }

  const extension = notation.toLowerCase();
  if (kept.length === 0) return { losses };
  if (shape === 'byPoint')
    return { losses, file: { extension: 'zip', content: archiveOf(kept, allows, notation) } };
  const entries = (kept as Rule[]).map((rule) => ({
    ...bare(rule),
    applies_to: rule.applies_to,
    tools: rule.tools,
  }));
  const value = remote
    ? {
        aps_version,
        type: typeOf(remote),
        transport: 'http',
        source: sourceOf(remote, listPoints(remote)[0] ?? 'input'),
        ...(remote.type === 'http' && { policies: [] }),
      }
    : shape === 'rule'
      ? bare(kept[0] as Rule)
      : { aps_version, ...(shape === 'typed' && { type: 'dsl' }), policies: entries };
  return { losses, file: { extension, content: stringifyAs(notation, value) } };
}

function bare({ condition, action, reason, redactions, transformation }: Rule): object {
  return { condition, action, reason, redactions, transformation };
}

const typeOf = ({ type }: RemotePolicy): string => (type === 'opa' ? 'rego' : 'dsl');

function sourceOf(policy: RemotePolicy, point: Point): object {
  return {
    url: resolveAddress(policy, point).href,
    headers: policy.headers,
    timeout_ms: policy.timeout_ms,
  };
}

/** A set has room for one address, and OPA's usual one differs from point to point. */
function hasOneAddress(policy: Policy): policy is RemotePolicy {
  return (
    isRemote(policy) &&
    new Set(listPoints(policy).map((point) => resolveAddress(policy, point).href)).size === 1
  );
}

function archiveOf(
  policies: Policy[],
  allows: boolean,
  notation: Notation,
): Uint8Array<ArrayBuffer> {
  const files: Record<string, Uint8Array> = {};
  const extension = notation.toLowerCase();

  function entryOf(policy: Policy, index: number, point: Point): object {
    if (isRemote(policy)) return { type: typeOf(policy), ...sourceOf(policy, point) };
    const ending = policy.type === 'rego' ? 'tar.gz' : extension;
    const usual = `policies/${toFileName(policy.id, ending)}`;
    const isNamesake = policies
      .slice(0, index)
      .some(({ id }) => toFileName(id) === toFileName(policy.id));
    const path = isNamesake ? `policies/${index}/${toFileName(policy.id, ending)}` : usual;
    if (policy.type === 'rego') files[path] = fromBase64(policy.bundle);
    else
      files[path] = strToU8(
        stringifyAs(notation, { ...bare(policy as Rule), tools: policy.tools }),
      );
    return { type: policy.type ?? 'dsl', path };
  }

  const lists = APS_POINTS.map(
    (point) =>
      [
        point,
        policies.flatMap((policy, index) =>
          listPoints(policy).includes(point) ? entryOf(policy, index, point) : [],
        ),
      ] as const,
  );
  const policy_set = {
    aps_version,
    on_error: allows ? 'allow' : 'deny',
    ...Object.fromEntries(lists),
  };
  return zipSync({
    [`policy-set.${extension}`]: strToU8(stringifyAs(notation, { policy_set })),
    ...files,
  });
}
