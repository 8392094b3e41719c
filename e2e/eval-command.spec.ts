import { readFile } from 'node:fs/promises';
import { tool } from './setup/app';
import { paddock, saved } from './setup/command';
import { callTo, text } from './setup/ollama';
import { expect, test } from './setup/test';

const ODD = '<a href="x">&\u0001\n]]>';
const DATASET = JSON.stringify({
  evaluators: [{ Contains: 'Yes' }],
  report_evaluators: ['ROCAUCEvaluator'],
  cases: ['a', 'b', 'c', ODD].map((name) => ({ name, inputs: name })),
});

const answering = (ollama, partsFor) =>
  ollama.configure({
    script: (request) => ({ parts: [partsFor(request.messages.at(-1).content, request)].flat() }),
  });

test('eval reports as a table, JSON and JUnit, and exits by the threshold', async ({
  ollama,
  page,
}) => {
  answering(
    ollama,
    (prompt) => ({ a: text('Yes'), b: text('Yes'), c: { error: 'Boom' } })[prompt] ?? text('No'),
  );
  const [dataset, junit] = [await saved('set.json', DATASET), test.info().outputPath('junit.xml')];
  const run = (...flags) => paddock(['eval', dataset, '--host', ollama.url, ...flags]);

  const { code, out, err } = await run('--junit', junit, '--concurrency', '3');
  expect(code).toBe(1);
  expect(out).toMatch(
    /error: c\n.*Boom.*Passed +2 of 3\n.*Errors +1\n.*simulated model.*did not run them: ROCAUCEvaluator/s,
  );
  expect(err).toContain('2 of 4 passed (failed: 1, errors: 1), but 100% must pass.');
  const tests = await page.evaluate(
    (xml) =>
      [
        ...new DOMParser()
          .parseFromString(xml, 'text/xml')
          .querySelectorAll('testcase, parsererror'),
      ].map((one) => [one.getAttribute('name'), one.firstChild?.nodeName]),
    await readFile(junit, 'utf8'),
  );
  expect(tests).toEqual([
    ['a', undefined],
    ['b', undefined],
    ['c', 'error'],
    [ODD.replace('\u0001', '\uFFFD'), 'failure'],
  ]);

  const half = await run('--min-pass', '0.5', '--json');
  expect([half.code, JSON.parse(half.out).summary]).toMatchObject([
    0,
    [{ name: 'pony:3b', passed: 2, failed: 1, error: 1 }],
  ]);
  expect((await run('--min-pass', '0.6')).code).toBe(1);
});

test('shards cover every case once, resume joins them, and compare shows what changed', async ({
  ollama,
}) => {
  answering(ollama, () => text('Yes'));
  const dataset = await saved('set.json', DATASET);
  const run = (...flags) => paddock(['eval', dataset, '--host', ollama.url, ...flags]);
  const [one, two, all] = ['1', '2', 'all'].map((name) => test.info().outputPath(name));
  await run('--shard', '1/3', '--out', one);
  await run('--shard', '2/3', '--out', two);
  expect((await run('--resume', one, '--resume', two, '--out', all)).out).toContain('4 of 4');
  expect(ollama.requests.map(({ messages }) => messages[0].content)).toEqual(['a', ODD, 'b', 'c']);

  answering(ollama, (prompt) => text(prompt === 'b' ? 'No' : 'Yes'));
  expect((await run('--compare', all)).out).toMatch(
    /0 better, 1 worse, 3 the same.*worse: b, 100% → 0%/s,
  );
  expect(await run('--resume', all, '--repeats', '2')).toMatchObject({
    code: 2,
    err: expect.stringContaining('cannot be resumed'),
  });
});

test('eval finds the answers beside a BFCL file, and runs each variant in each mode', async ({
  ollama,
}) => {
  const functions = [
    {
      name: 'a.b',
      description: 'Old',
      parameters: { type: 'dict', properties: { x: { type: 'float' } } },
    },
  ];
  const dataset = await saved(
    'B.json',
    JSON.stringify({
      id: 'simple_0',
      question: [[{ role: 'user', content: 'Go' }]],
      function: functions,
    }),
  );
  await saved(
    'possible_answer/B.json',
    JSON.stringify({ id: 'simple_0', ground_truth: [{ 'a.b': { x: [1] } }] }),
  );
  const variants = await saved(
    'v.yaml',
    '- name: old\n- { name: new, descriptions: { a.b: New } }',
  );
  answering(ollama, (_prompt, { tools }) =>
    tools[0].function.description === 'New'
      ? callTo('a.b', { x: 1 })
      : text('{"name":"a.b","arguments":{"x":1}}'),
  );
  const { out } = await paddock([
    'eval',
    dataset,
    '--host',
    ollama.url,
    '--variants',
    variants,
    '--calls',
    'native',
    '--calls',
    'text',
    '--option',
    'seed=1',
  ]);
  expect(out).toMatch(/simple_0 +failed +passed +passed +passed\n/);
  expect(out).toMatch(
    /right once recovered from text +– +1 +– +–\n.*right as delivered +– +– +1 +1\n/s,
  );
  expect(ollama.requests[0].options).toEqual({ seed: 1 });
});

test('bad usage is refused before any turn', async ({ ollama }) => {
  const dataset = await saved('set.json', DATASET);
  const refusals = [
    [['eval', dataset, '--min-pass', '90'], 'from 0 to 1'],
    [['eval', dataset, '--shard', '0/2'], 'i/n'],
    [['eval', dataset, '--model', 'mare'], 'no model mare'],
    [['eval', dataset, '--out', `${dataset}/x`], 'cannot be written'],
    [['eval', await saved('empty.yaml', 'cases: []')], 'no cases'],
    [['load', '--time', 'soon'], '--time takes'],
  ];
  for (const [args, words] of refusals)
    expect(await paddock([...args, '--host', ollama.url])).toEqual({
      code: 2,
      out: '',
      err: expect.stringContaining(words),
    });
  expect(await paddock(['load'])).toMatchObject({
    code: 2,
    err: expect.stringContaining('Name the server'),
  });
  expect(ollama.requests).toEqual([]);
});

test('load plays a chat with its tools, counts what the server did, and is drawn', async ({
  app,
  ollama,
}) => {
  const seen = { refused: 0, answered: 0, turns: 0 };
  answering(ollama, (prompt) => {
    if (prompt === 'Oats') return (seen.answered++, text('Done'));
    if (++seen.turns % 4 === 1) return (seen.refused++, { error: 'Slow down', status: 429 });
    return [{ wait: 30 }, callTo('feed')];
  });
  const messages = ['One', 'Two'].map((content) => ({ role: 'user', content }));
  const file = await saved('chat.json', {
    tools: [tool('feed', 'return "Oats"')],
    conversations: [{ messages }],
  });
  const report = test.info().outputPath('load.json');
  const flags = [
    '--users',
    '4',
    '--spawn-rate',
    '100',
    '--time',
    '2s',
    '--pause',
    '0.1',
    '--out',
    report,
  ];
  const { code, out } = await paddock([
    'load',
    file,
    '--with',
    file,
    '--host',
    ollama.url,
    ...flags,
  ]);

  const metrics = Object.fromEntries(
    JSON.parse(await readFile(report, 'utf8')).metrics.map((one) => [one.name, one]),
  );
  expect(metrics['turn/all']).toMatchObject({
    count: seen.refused + seen.answered,
    failures: seen.refused,
  });
  expect([metrics['err/429'].count, metrics['rate/ollama'].count]).toEqual([
    seen.refused,
    seen.refused,
  ]);
  expect(metrics['ttfb/all'].min).toBeGreaterThanOrEqual(29);
  expect([code, out]).toEqual([
    1,
    expect.stringMatching(/ttfb\/01.*Turns that succeed.*alert.*simulated/s),
  ]);

  await app.link('Evals').click();
  await app.field('Import datasets or reports').setInputFiles(report);
  await expect(app.field('Metrics').getByRole('row', { name: /^err\/429/ })).toContainText(
    String(seen.refused),
  );
  await expect(app.page.locator('figure canvas')).toHaveCount(4);
});

test('load names a missing grant once, and says in how many turns a call failed', async ({
  ollama,
}) => {
  answering(ollama, (prompt) => (prompt === 'Go' ? callTo('keep') : text('Done')));
  const file = await saved('chat.json', {
    tools: [tool('keep', 'await host.store.set("a", 1)')],
    conversations: [{ messages: [{ role: 'user', content: 'Go' }] }],
  });
  const plan = [
    '--users',
    '2',
    '--spawn-rate',
    '100',
    '--time',
    '1s',
    '--out',
    test.info().outputPath('load.json'),
  ];
  const { out, err } = await paddock(['load', file, '--with', file, '--host', ollama.url, ...plan]);
  expect(err.match(/add --grant/g)).toHaveLength(1);
  expect(out).toContain(`In ${/turn\/all +(\d+)/.exec(out)[1]} turns a call was denied or failed.`);
});

test('with --min-pass, a run that checked nothing does not pass', async ({ ollama }) => {
  answering(ollama, () => text('42'));
  const dataset = await saved(
    'set.yaml',
    'cases: [{ inputs: Six times seven, expected_output: x }]',
  );
  const run = (...flags) => paddock(['eval', dataset, '--host', ollama.url, ...flags]);
  expect((await run()).code).toBe(0);
  expect(await run('--min-pass', '0.5')).toMatchObject({
    code: 1,
    err: expect.stringContaining('no trial was checked'),
  });
});

test('a failed check says what was expected and what came, under the name of its script', async ({
  ollama,
}) => {
  answering(ollama, () => text('42'));
  const script = {
    name: 'Long enough',
    source: 'export default ({ output }) => output.length > 9',
  };
  const cases = [{ inputs: 'a', evaluators: [{ Contains: 42 }, { Script: script }] }];
  const { out } = await paddock([
    'eval',
    await saved('set.json', JSON.stringify({ cases })),
    '--host',
    ollama.url,
  ]);
  expect(out).toContain(
    `"42" does not contain 42. The reply is text, so put quotes around the value: '42'.`,
  );
  expect(out).toMatch(/Long enough: .*length > 9.* gave false for the output "42"/);
});

test('cases run from a CSV file, and its columns are named', async ({ ollama }) => {
  answering(ollama, () => text('It is 42.'));
  const dataset = await saved('cases.csv', 'question;expected\r\nSix times seven?;42\r\n');
  const { code, err } = await paddock(['eval', dataset, '--host', ollama.url, '--min-pass', '1']);
  expect([code, err]).toEqual([0, expect.stringContaining('from "question"')]);
});
