import { readdirSync, readFileSync } from 'node:fs';
import { Check } from 'typebox/schema';
import { describe, expect, test } from 'vitest';
import { CallCounters } from '../../agent';
import { buildContext } from '../../policy/context';
import {
  callTo,
  hasShared,
  identity,
  input,
  judge,
  replacing,
  reply,
  SHARED,
} from '../../policy/guard.fixture';
import { readRawDecision } from '../../policy/raw-decision';
import { readFile } from '../read';
import { writeAps } from './write';

const readBytes = (path) => readFileSync(new URL(`data/aps/${path}`, SHARED));
const listed = (folder) =>
  readdirSync(new URL(`data/aps/${folder}`, SHARED)).map((name) => `${folder}/${name}`);
const read = (path) => readFile(new File([readBytes(path)], path));

function fits(name, value) {
  const [schema, base] = [name, 'base'].map((name) =>
    JSON.parse(readBytes(`schemas/${name}.schema.json`)),
  );
  return Check({ [base.$id]: base, './base.schema.json': base }, schema, value);
}

/** For each file: what is judged, the decisions that apply, and the text of the reply afterwards. */
const CASES = {
  'dsl/allow-policy.json': [
    [input('Hello'), ['allow']],
    [input('Bye'), []],
  ],
  'dsl/approved-tools.yaml': [
    [callTo('read_file'), []],
    [callTo('rm'), ['deny']],
    [input('Hi'), ['deny']],
    [reply('Hi'), ['deny']],
  ],
  'dsl/deny-policy.json': [
    [reply('My PASSWORD'), ['deny']],
    [reply('Hi'), []],
    [input('password'), []],
  ],
  'dsl/no-blocked-word-output.json': [
    [reply('Internal only!'), ['deny']],
    [reply('Internal'), []],
  ],
  'dsl/no-pii-input.json': [
    [input('My SSN'), ['deny']],
    [input('Be brief', 'My SSN'), []],
  ],
  'dsl/redact-ssn-output.yaml': [
    [reply('ssn 078-05-1120, 219-09-9999'), ['redact'], 'ssn [REDACTED], [REDACTED]'],
    [reply('078-05-1120'), [], '078-05-1120'],
  ],
  'dsl/tool.json': [
    [callTo('deleteAllUsers'), ['deny']],
    [callTo('deleteallusers'), []],
  ],
  'dsl/transform-policy.json': [
    [reply('Hello there'), ['transform'], 'Hi default'],
    [reply('Bye'), [], 'Bye'],
  ],
  'policy-sets/untyped-dsl-set.yaml': [
    [input('Hi'), ['audit']],
    [callTo('rm'), ['audit', 'deny']],
    [reply('Card number 4000 1111 2222 3333.'), ['audit', 'redact'], 'Card number [REDACTED].'],
  ],
};
const BY_POINT = 'policy-sets/per-point-layout.yaml';

describe.skipIf(!hasShared)('the files of APS', () => {
  test('are all tried here', () => {
    expect([...listed('dsl'), ...listed('policy-sets')].sort()).toEqual(
      [...Object.keys(CASES), BY_POINT].sort(),
    );
  });

  test.each(Object.entries(CASES))('%s imports and decides', async (path, cases) => {
    const { policies } = (await read(path)).value;
    for (const [subject, actions, content] of cases) {
      const { decisions, subject: after } = await judge(policies, subject);
      expect(decisions.filter(({ match }) => match).map(({ action }) => action)).toEqual(actions);
      if (content) expect(after.content).toBe(content);
    }
  });

  test.each(Object.keys(CASES))('%s is exported as the schemas ask', async (path) => {
    const { policies } = (await read(path)).value;
    const written = (shape) => JSON.parse(writeAps(policies, shape, 'JSON').file.content);
    expect([fits('policy-set', written('typed')), fits('dsl-policy', written('rule'))]).toEqual([
      true,
      true,
    ]);
    expect(fits('policy-set', written('untyped'))).toBe(false);
  });

  test('the set by point is refused, with a reason for each entry', async () => {
    const { message } = await read(BY_POINT);
    expect(message.match(/is Rego source|code of another program/g)).toHaveLength(5);
  });

  test('a schema is no policy', async () => {
    for (const path of listed('schemas'))
      expect((await read(path)).message).toContain('Nor is it a policy');
  });

  test.each([
    [
      'input',
      {
        point: 'input',
        messages: ['system', 'user', 'assistant', 'tool'].map((role) => ({
          id: role,
          role,
          content: '',
          thinking: '',
        })),
      },
    ],
    ['tool-call', callTo('t', { a: [1] })],
    ['output', reply('Hi')],
  ])('a context at %s fits its schema', (name, subject) => {
    const context = buildContext(subject, { ...identity(), ...new CallCounters([]).facts });
    expect(fits(`${name}-context`, context)).toBe(true);
    expect(fits(`${name}-context`, { ...context, metadata: {} })).toBe(false);
  });

  test('an answer is taken as a decision exactly if it fits the schema', () => {
    const extras = [
      {},
      { audit: true },
      { reason: 'No' },
      { reason: 1 },
      { policy_id: 'p' },
      { redactions: [] },
      { redactions: [replacing('a', 'b')], audit: false },
      { transformation: { a: 'b' } },
      { transformation: { operations: [{ op: 'set', field: 'a', value: null }] } },
      { transformation: { operations: [{ op: 'add', field: 'a', value: 1 }] } },
    ];
    const answers = ['allow', 'deny', 'redact', 'transform', 'audit', 'DENY'].flatMap((decision) =>
      extras.map((extra) => ({ decision, ...extra })),
    );
    const taken = answers.filter((answer) => readRawDecision(answer, 'input').ok);
    expect(taken).toEqual(answers.filter((answer) => fits('policy-decision', answer)));
    expect(taken).toHaveLength(10);
  });
});
