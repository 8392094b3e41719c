import { canExistAt, PAYLOAD_FIELD } from './context';
import { canHoldAt } from './guard';
import {
  isRemote,
  isRule,
  listFieldTests,
  listPoints,
  TOOL_POINTS,
  type FieldTest,
  type Policy,
  type Rule,
} from './policy';
import { listUnknownFields } from './read';

/** The ways in which a valid policy does not do what it seems to say. */
export function listPolicyWarnings(policy: Policy): string[] {
  const unnarrowed = listPoints(policy).filter(
    (point) =>
      !TOOL_POINTS.includes(point) && (!isRule(policy) || canHoldAt(point, policy.condition)),
  );
  const traps = [
    ...listUnknownFields(policy).map(
      (key) => `${key} is not a field of this kind of policy, and has no effect.`,
    ),
    policy.tools &&
      unnarrowed.length > 0 &&
      `tools does not narrow ${unnarrowed.join(' or ')}: there this policy is always asked.`,
    isRemote(policy) &&
      policy.headers &&
      'headers go into every export. Keep a key in a secret instead.',
    ...(isRule(policy)
      ? [
          ...listFieldTests(policy.condition).flatMap((test) => testTraps(policy, test)),
          ...effectTraps(policy),
        ]
      : []),
  ];
  return [...new Set(traps.filter((trap) => typeof trap === 'string'))];
}

function testTraps(rule: Rule, test: FieldTest): (string | false)[] {
  const { field } = test;
  const points = listPoints(rule);
  const lacking = points.filter((point) => !canExistAt(point, field));
  const absence = `There is no ${field} at ${lacking.join(' or ')}`;
  const isAllowList = 'not_in' in test && rule.action === 'deny' && test === rule.condition;
  return [
    isAllowList && 'not_in with deny is an allow-list: it denies everything that is not listed.',
    'not_in' in test
      ? lacking.length > 0 &&
        `${absence}, so ${isAllowList ? 'everything there is denied' : 'not_in always holds there'}.`
      : lacking.length === points.length && `${absence}, so this never applies.`,
    'equals' in test &&
      typeof test.equals === 'object' &&
      test.equals !== null &&
      'equals never matches a list or an object.',
    /^messages\.0\b/.test(field) &&
      'messages.0 is the first message, often the system prompt. The latest is messages.-1.',
  ];
}

function effectTraps(rule: Rule): (string | false)[] {
  const { action, redactions, transformation } = rule;
  const points = listPoints(rule).filter((point) => canHoldAt(point, rule.condition));
  const written =
    action === 'redact'
      ? (redactions ?? []).map(({ field }) => field)
      : action === 'transform'
        ? Object.keys(transformation ?? {})
        : [];
  const isPassedOn = (field: string): boolean =>
    points.some((point) =>
      [PAYLOAD_FIELD[point], 'metadata', '*'].includes(field.split('.')[0] ?? ''),
    );
  const misplaced =
    action === 'transform' &&
    points.find((point) => written.some((field) => !canExistAt(point, field)));
  return [
    ...written.map(
      (field) =>
        !isPassedOn(field) && `A change to ${field} is not passed on at any of these points.`,
    ),
    !!misplaced &&
      `It sets a field that does not exist at ${misplaced}, which is an evaluation error.`,
    action === 'transform' &&
      written.some((field) => field.startsWith('messages.-')) &&
      'A transformation holds for one request. To hide something for good, redact it.',
    action !== 'redact' && !!redactions && 'redactions has no effect unless the action is redact.',
    action !== 'transform' &&
      !!transformation &&
      'transformation has no effect unless the action is transform.',
    action === 'allow' && 'allow does not end the asking: a later policy can still deny.',
  ];
}
