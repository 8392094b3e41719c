import { SOURCES } from '../agent';
import { canExistAt, PAYLOAD_FIELD } from './context';
import { canHoldAt } from './guard';
import { SOURCES_PATH } from './metadata-conditions';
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

/** Lists the ways in which a valid policy does not do what it seems to say. */
export function listPolicyWarnings(policy: Policy): string[] {
  const warnings = listUnknownFields(policy).map(
    (key) => `${key} is not a field of this kind of policy, and has no effect.`,
  );
  const pointsWithoutTool = listPoints(policy).filter(
    (point) =>
      !TOOL_POINTS.includes(point) && (!isRule(policy) || canHoldAt(point, policy.condition)),
  );
  if (policy.tools && pointsWithoutTool.length > 0)
    warnings.push(
      `tools does not narrow ${pointsWithoutTool.join(' or ')}: there this policy is always asked.`,
    );
  if (isRemote(policy) && policy.headers)
    warnings.push('headers go into every export. Keep a key in a secret instead.');
  if (isRule(policy)) {
    for (const test of listFieldTests(policy.condition))
      warnings.push(...listTestWarnings(policy, test));
    warnings.push(...listActionWarnings(policy));
  }
  return [...new Set(warnings)];
}

function listTestWarnings(rule: Rule, test: FieldTest): string[] {
  const { field } = test;
  const warnings: string[] = [];
  const points = listPoints(rule);
  const pointsWithoutField = points.filter((point) => !canExistAt(point, field));
  const absence = `There is no ${field} at ${pointsWithoutField.join(' or ')}`;

  if ('not_in' in test) {
    const isAllowList = rule.action === 'deny' && test === rule.condition;
    const effect = isAllowList ? 'everything there is denied' : 'not_in always holds there';
    if (isAllowList)
      warnings.push('not_in with deny is an allow-list: it denies everything that is not listed.');
    if (pointsWithoutField.length > 0) warnings.push(`${absence}, so ${effect}.`);
  } else if (pointsWithoutField.length === points.length) {
    warnings.push(`${absence}, so this never applies.`);
  }
  if ('equals' in test && typeof test.equals === 'object' && test.equals !== null)
    warnings.push('equals never matches a list or an object.');
  if (field.startsWith(SOURCES_PATH)) warnings.push(...listUnknownSources(test));
  if (/^messages\.0\b/.test(field))
    warnings.push(
      'messages.0 is the first message, often the system prompt. The latest is messages.-1.',
    );
  return warnings;
}

function listUnknownSources(test: FieldTest): string[] {
  const named = [
    ...('equals' in test ? [test.equals] : []),
    ...('not_in' in test ? test.not_in : []),
    ...('contains' in test ? test.contains : []),
  ];
  return named
    .filter((value) => !SOURCES.some((source) => source === value))
    .map(
      (value) => `${JSON.stringify(value)} is not a source. The sources are ${SOURCES.join(', ')}.`,
    );
}

function listWrittenFields({ action, redactions = [], transformation = {} }: Rule): string[] {
  if (action === 'redact') return redactions.map(({ field }) => field);
  return action === 'transform' ? Object.keys(transformation) : [];
}

function listActionWarnings(rule: Rule): string[] {
  const { action, redactions, transformation } = rule;
  const points = listPoints(rule).filter((point) => canHoldAt(point, rule.condition));
  const written = listWrittenFields(rule);
  const isPassedOn = (field: string): boolean =>
    points.some((point) =>
      [PAYLOAD_FIELD[point], 'metadata', '*'].includes(field.split('.')[0] ?? ''),
    );
  const warnings = written
    .filter((field) => !isPassedOn(field))
    .map((field) => `A change to ${field} is not passed on at any of these points.`);

  if (action === 'transform') {
    const wrongPoint = points.find((point) => written.some((field) => !canExistAt(point, field)));
    if (wrongPoint)
      warnings.push(
        `This rule sets a field that does not exist at ${wrongPoint}, which is an evaluation error.`,
      );
    if (written.some((field) => field.startsWith('messages.-')))
      warnings.push(
        'A transformation holds for one request. To hide something for good, redact it.',
      );
  }
  if (action !== 'redact' && redactions)
    warnings.push('redactions has no effect unless the action is redact.');
  if (action !== 'transform' && transformation)
    warnings.push('transformation has no effect unless the action is transform.');
  if (action === 'allow')
    warnings.push('allow does not end the evaluation: a later policy can still deny.');
  return warnings;
}
