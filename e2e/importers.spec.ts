// Each importer reads whole files of the project's own, so these tests need nothing beside a fresh clone.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { tool } from './setup/app';
import { paddock, saved } from './setup/command';
import { callTo, text } from './setup/ollama';
import { expect, test } from './setup/test';

const caseAt = (...names) => path.join(import.meta.dirname, 'cases', ...names);

async function convert(file, input) {
  const { code, out, err } = await paddock(['convert', file], { input });
  expect(code, err).toBe(0);
  return { ...JSON.parse(out), notes: err };
}

/** The texts of the messages from the start of a conversation to the one with this id. */
function branchTo(id, messages) {
  const message = messages.find((one) => one.id === id);
  return message ? [...branchTo(message.parent, messages), message.content] : [];
}

const [QUESTION, ANSWER] = ['What do ponies eat?', 'Hay and grass.'];
const FOLLOW_UP = ['And in Köln? 🐴', 'The same.'];
const INTERRUPTED = [QUESTION, 'Mostly'];
const ACTIVE = [QUESTION, ANSWER, 'How much?', 'About 2% of their weight.'];
const EDITED = [QUESTION, ANSWER, ...FOLLOW_UP];

/** These files hold the same conversation, in which each reply is dated before its question. */
const BRANCHED = {
  'chatgpt.json': { notes: /custom instructions/ },
  'open-webui.json': {},
  'open-webui-bare.json': {},
  'librechat-flat.json': {},
  'librechat-nested.json': {},
  'llama-cpp.jsonl': { interrupted: [] },
};

/** These formats have no branches. Each file holds the same two conversations. */
const LINEAR = ['hollama.json', 'ollama.json', 'openai.jsonl'];

for (const [name, { notes = /^$/, interrupted = ['Mostly'] }] of Object.entries(BRANCHED))
  test(`${name} keeps every branch, and shows the active one`, async () => {
    const file = await convert(caseAt('chats', name));
    expect(file.notes).toMatch(notes);
    expect(file.conversations).toHaveLength(1);
    const [{ title, leaf, messages }] = file.conversations;
    const leaves = messages.filter(({ id }) => !messages.some(({ parent }) => parent === id));
    expect(leaves.map(({ id }) => branchTo(id, messages))).toEqual([INTERRUPTED, ACTIVE, EDITED]);
    expect([title, branchTo(leaf, messages)]).toEqual(['Feeding', ACTIVE]);
    expect(messages.filter(({ ending }) => ending).map(({ content }) => content)).toEqual(
      interrupted,
    );
    expect(messages.slice(0, 2)).toMatchObject([
      { role: 'user', createdAt: expect.closeTo(1_760_000_000_000, -4) },
      { role: 'assistant', model: 'pony' },
    ]);
  });

for (const name of LINEAR)
  test(`${name} keeps each conversation, with its thinking`, async () => {
    const { conversations, notes } = await convert(caseAt('chats', name));
    expect(notes).toBe('');
    expect(
      conversations.map(({ messages }) =>
        messages.map((one) => [one.role, one.content, one.thinking]),
      ),
    ).toEqual([
      [
        ['user', QUESTION, undefined],
        ['assistant', ANSWER, 'They graze.'],
      ],
      [
        ['user', FOLLOW_UP[0], undefined],
        ['assistant', FOLLOW_UP[1], undefined],
      ],
    ]);
  });

test('APS files of every shape are read, and their rules decide a turn', async ({ ollama }) => {
  const tools = ['feed', 'sell_pony', 'gallop'].map((name) => tool(name, 'return "Done"'));
  const files = [
    await saved('tools.json', { tools }),
    ...readdirSync(caseAt('aps')).map((name) => caseAt('aps', name)),
  ];
  ollama.reply(
    [
      callTo('feed', { kilos: 5 }),
      callTo('feed', { kilos: 6 }),
      callTo('sell_pony'),
      callTo('gallop'),
    ],
    text('She is fed.'),
  );
  const flags = ['--host', ollama.url, '--json', ...files.flatMap((file) => ['--with', file])];
  const { out } = await paddock(['run', 'The gate code is 7315', ...flags]);

  expect(ollama.requests[1].messages.map(({ content }) => content)).toEqual([
    'The gate code is [code]',
    '',
    'Done',
    expect.stringContaining('Too much feed'),
    expect.stringContaining('Not for sale'),
    expect.stringContaining('Not on the list'),
  ]);
  expect(JSON.parse(out).conversations[0].messages.at(-1)).toMatchObject({
    content: 'She is fed. Signed, default.',
    decisions: expect.arrayContaining([expect.objectContaining({ action: 'audit' })]),
  });
});

test('an APS set that names Rego source or a class is refused, with a reason for each', async () => {
  const set = `policy_set:
  input: [{ type: rego, path: gate.rego }]
  output: [{ type: runtime, class: Gate }]`;
  expect(await paddock(['convert', await saved('set.yaml', set)])).toEqual({
    code: 2,
    out: '',
    err: expect.stringMatching(/input\.0: gate\.rego.*Rego source.*output\.0: .*runtime/),
  });
});

test('ART files give the same from a folder, from a ZIP, and after an export', async () => {
  const { agents, scenarios } = await convert(caseAt('art'));
  const options = { temperature: 0.4, num_predict: 200 };
  expect(agents).toMatchObject([
    { name: 'Farrier', options, trigger: 'handoff_farrier', voice: { name: 'calm', rate: '-4%' } },
    { name: 'Reception', options, prompt: 'You answer the telephone at {{ yard }}.\n' },
  ]);
  expect(scenarios).toMatchObject([
    { name: 'everyone', agents: ['Farrier', 'Reception'] },
    { name: 'stable', handoffs: [{ to: 'Farrier' }, { to: 'Reception', type: 'discrete' }] },
  ]);

  const names = readdirSync(caseAt('art'), { recursive: true }).filter(path.extname).sort();
  const zip = zipSync(
    Object.fromEntries(
      names.map((name) => [name.replaceAll(path.sep, '/'), readFileSync(caseAt('art', name))]),
    ),
  );
  for (const input of [zip, JSON.stringify({ format: 'paddock', version: 1, agents, scenarios })]) {
    const again = await convert('-', input);
    expect([again.agents, again.scenarios]).toEqual([agents, scenarios]);
  }
});

test('the page reads a folder of ART files, whose agents greet and hand off', async ({
  app,
  ollama,
  page,
}) => {
  await app.link('Agents').click();
  await app.field('Read a folder of agents').setInputFiles(caseAt('art'));
  await expect(app.dialog).toContainText(/1 prompt file.*2 scenarios.*2 agents/s);
  await app.button('Import and enable').click();
  await expect(app.dialog).toBeHidden();
  await app.open({ scenario: 'everyone' });
  await expect(page.getByText('This is the farrier of the yard.')).toBeVisible();

  await app.open({ scenario: 'stable' });
  ollama.reply(callTo('handoff_farrier'), text('Tuesday?'));
  await app.send('She has lost a shoe');
  await expect(app.log).toContainText(
    /Welcome to Oak Farm.*This is the farrier of Oak Farm.*Tuesday/s,
  );
  expect(ollama.requests[0].messages[0].content).toContain('You answer the telephone at Oak Farm.');
});

test('a folder of BFCL files is read, and each category is scored', async ({ ollama }) => {
  const parameters = {
    type: 'dict',
    properties: { kilos: { type: 'float' } },
    required: ['kilos'],
  };
  const functions = ['feed', 'weigh'].map((name) => ({ name, description: name, parameters }));
  const feed = (kilos) => callTo('feed', { kilos });
  const truth = (...amounts) => amounts.map((kilos) => ({ feed: { kilos: [kilos] } }));
  // The first reply of each category is right, and the others are wrong.
  const categories = {
    simple: {
      truth: truth(2),
      replies: [feed(2), feed('2'), callTo('feed'), callTo('feed', { kilos: 2, extra: 1 })],
    },
    multiple: { truth: truth(2), replies: [feed(2), callTo('weigh', { kilos: 2 })] },
    parallel: {
      truth: truth(1, 2),
      replies: [[feed(2), feed(1)], feed(1), [feed(1), feed(2), feed(2)]],
    },
    irrelevance: { replies: [text('No tool fits.'), feed(2)] },
  };
  const replyTo = {};
  for (const [name, { truth, replies }] of Object.entries(categories)) {
    const ids = replies.map((_, index) => `${name}_${index}`);
    const lines = (fields) => ids.map((id) => JSON.stringify({ id, ...fields(id) })).join('\n');
    const questions = lines((id) => ({
      question: [[{ role: 'user', content: id }]],
      function: functions,
    }));
    await saved(`bfcl/${name}.json`, questions);
    if (truth)
      await saved(
        `bfcl/possible_answer/${name}.json`,
        lines(() => ({ ground_truth: truth })),
      );
    for (const [index, id] of ids.entries()) replyTo[id] = [replies[index]].flat();
  }
  ollama.configure({ script: ({ messages }) => ({ parts: replyTo[messages.at(-1).content] }) });

  const { out } = await paddock([
    'eval',
    test.info().outputPath('bfcl'),
    '--host',
    ollama.url,
    '--json',
  ]);
  const { run, trials } = JSON.parse(out);
  expect(Object.fromEntries(trials.map((trial) => [run.cases[trial.case], trial.outcome]))).toEqual(
    Object.fromEntries(
      Object.keys(replyTo).map((id) => [id, id.endsWith('_0') ? 'passed' : 'failed']),
    ),
  );
});
