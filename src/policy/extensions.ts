import {
  APS_POINTS,
  isRule,
  listFieldTests,
  listPoints,
  listSubconditions,
  type Condition,
  type Policy,
} from './policy';

const APS_METADATA = /^metadata(\.(agent_id|session_id|timestamp)\b|$)/;

/** The fields that are known to be a list or an object. */
const CONTAINER_FIELD = /^(messages(\.[^.]+)?|arguments|response|calling_message|metadata)$/;

function listExtendedOperators(condition: Condition): string[] {
  const own = ['matches', 'all', 'any', 'not'].filter((operator) => operator in condition);
  return [...own, ...listSubconditions(condition).flatMap(listExtendedOperators)];
}

/**
 * Lists the features of a policy that are Paddock's own, which another APS engine would not
 * understand.
 */
export function listExtensions(policy: Policy): string[] {
  const used = listPoints(policy)
    .filter((point) => !APS_POINTS.includes(point))
    .map((point) => `the point ${point}`);
  if (policy.type === 'script') used.push('a script');
  if (!isRule(policy)) return used;
  const { action, condition, redactions = [], transformation = {} } = policy;
  const fields = [
    ...[...listFieldTests(condition), ...redactions].map(({ field }) => field),
    ...Object.keys(transformation),
    ...Object.values(transformation).flatMap((template) =>
      Array.from(template.matchAll(/\{\{([^{}]*)\}\}/g), ([, path = '']) => path.trim()),
    ),
  ];
  used.push(
    ...(action === 'ask' ? ['the decision ask'] : []),
    ...listExtendedOperators(condition),
    ...[
      ...listFieldTests(condition).filter((test) => 'contains' in test),
      ...redactions.filter(({ strategy }) => strategy === 'replace'),
    ]
      .filter(({ field }) => CONTAINER_FIELD.test(field))
      .map(({ field }) => `a search inside ${field}`),
    ...fields
      .flatMap((field) => field.split('.'))
      .filter((step) => /^(\*|-\d+)$/.test(step))
      .map((step) => `${step} in a path`),
    ...fields.filter((field) => field.startsWith('metadata.') && !APS_METADATA.test(field)),
  );
  return [...new Set(used)];
}
