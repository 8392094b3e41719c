// The released `paddock` command. A later release may add to what is here, but not remove or change it.
import { readFile } from 'node:fs/promises';
import { tool } from '../setup/app';
import { paddock, saved } from '../setup/command';
import { callTo, MODEL, text } from '../setup/ollama';
import { expect, test } from '../setup/test';

const SWITCH = { takesValue: false };
const VALUE = { takesValue: true };
const REPEATABLE = { takesValue: true, repeatable: true };
const withDefault = (value) => ({ ...VALUE, default: value });

const CALLS = { ...VALUE, choices: ['native', 'text', 'guided'] };
const CHAT = { model: VALUE, scenario: VALUE, agent: VALUE, system: VALUE, calls: CALLS };
const RUNTIME = {
  host: VALUE,
  api: { ...withDefault('ollama'), choices: ['ollama', 'openai'] },
  with: REPEATABLE,
  grant: REPEATABLE,
  approve: REPEATABLE,
  yes: SWITCH,
  json: SWITCH,
};

const COMMANDS = {
  serve: { operand: 'none', flags: { port: withDefault('5747') } },
  simulate: { operand: 'optional', flags: { port: withDefault('11434') } },
  run: { operand: 'required', flags: { ...CHAT, ...RUNTIME, file: REPEATABLE, otlp: VALUE } },
  convert: { operand: 'required', flags: {} },
  replay: { operand: 'required', flags: { with: REPEATABLE, json: SWITCH } },
  eval: {
    operand: 'required',
    flags: {
      ...RUNTIME,
      model: REPEATABLE,
      scenario: REPEATABLE,
      agent: REPEATABLE,
      system: VALUE,
      calls: { ...CALLS, repeatable: true },
      option: REPEATABLE,
      variants: VALUE,
      judge: VALUE,
      repeats: VALUE,
      concurrency: withDefault('1'),
      timeout: withDefault('300'),
      shard: VALUE,
      'min-pass': VALUE,
      out: VALUE,
      junit: VALUE,
      resume: REPEATABLE,
      compare: VALUE,
      otlp: VALUE,
    },
  },
  load: {
    operand: 'optional',
    flags: {
      ...CHAT,
      ...RUNTIME,
      users: withDefault('15'),
      'spawn-rate': withDefault('2'),
      time: withDefault('90s'),
      turns: withDefault('3'),
      pause: withDefault('1.5s'),
      interrupt: VALUE,
      'first-byte-timeout': withDefault('30s'),
      'turn-timeout': withDefault('2m'),
      out: VALUE,
    },
  },
};

const USAGE = { none: '', optional: ' \\[[A-Z]+\\]', required: ' [A-Z]+' };

for (const [name, { operand, flags }] of Object.entries(COMMANDS))
  test(`paddock ${name} accepts and lists every released flag`, async () => {
    // The parser refuses an unknown flag, a value for a switch, and a flag whose value is missing.
    const given = Object.entries(flags).map(([flag, { takesValue }]) =>
      takesValue ? `--${flag}=1` : `--${flag}`,
    );
    const { code, out, err } = await paddock([name, ...given, '--help']);
    expect([code, err]).toEqual([0, '']);
    expect(out).toMatch(new RegExp(`paddock ${name}${USAGE[operand]} \\[options\\]`));

    for (const [flag, expected] of Object.entries(flags)) {
      const entry = new RegExp(`^  --${flag}(?: (\\S+))?  +(.*(?:\\n {3,}.*)*)`, 'm').exec(out);
      expect(entry, flag).not.toBeNull();
      const [, value, help] = entry;
      expect(value !== undefined, flag).toBe(expected.takesValue);
      if (expected.choices)
        expect(value.split('|'), flag).toEqual(expect.arrayContaining(expected.choices));
      if (expected.repeatable) expect(help, flag).toMatch(/repeat/i);
      if (expected.default) expect(help.match(/\w+(\.\w+)?/g), flag).toContain(expected.default);
    }
  });

test('the version and the help are printed under each released name', async () => {
  const { version } = JSON.parse(await readFile(`${process.env.PACKAGE_FOLDER}/package.json`));
  expect(await paddock(['--version'])).toEqual({ code: 0, out: `${version}\n`, err: '' });
  for (const [args, words] of [
    [['--help'], 'simulate'],
    [['-h'], 'simulate'],
    [['help'], 'simulate'],
    [['help', 'eval'], '--min-pass'],
    [['--port', '0', '-h'], 'paddock serve'],
  ])
    expect(await paddock(args)).toEqual({ code: 0, out: expect.stringContaining(words), err: '' });
});

test('run reads its environment, and exits with 0, 1 or 2', async ({ ollama }) => {
  const env = { OLLAMA_HOST: ollama.url, OLLAMA_TOKEN: 'oats' };
  const files = await Promise.all(
    ['a', 'b'].map((name) => saved(`${name}.json`, { tools: [tool(name, 'return "Done"')] })),
  );
  const written = '{"name":"a","arguments":{}}';
  ollama.reply(callTo('b'), text('Hello'), text(written));
  const run = ['run', 'Go', '--system', 'Be brief', ...files.flatMap((file) => ['--with', file])];

  expect(await paddock(run, { env })).toMatchObject({ code: 0, out: 'Hello\n' });
  expect(ollama.requests[0]).toMatchObject({
    messages: [{ role: 'system', content: 'Be brief' }, { content: 'Go' }],
    tools: [{ function: { name: 'a' } }, { function: { name: 'b' } }],
  });
  const { url, headers } = ollama.traffic.at(-1);
  expect([url, headers.get('authorization')]).toEqual([`${ollama.url}/api/chat`, 'Bearer oats']);
  // The default of --calls is native, so a call that is written as text fails the turn.
  expect((await paddock(run, { env })).code).toBe(1);
  expect(ollama.requests).toHaveLength(3);
  expect(await paddock([...run, '--calls', 'loud'], { env })).toMatchObject({ code: 2, out: '' });
});

test('eval runs each case once on each model, and by default all must pass', async ({ ollama }) => {
  ollama.configure({
    models: [MODEL, { ...MODEL, name: 'mare:8b' }],
    script: ({ messages }) => ({ parts: [text(messages[0].content)] }),
  });
  const dataset = await saved(
    'set.yaml',
    'evaluators: [{Contains: a}]\ncases: [{inputs: a}, {inputs: b}]',
  );
  const flags = '--model pony:3b --model mare:8b --option seed=1 --option top_k=2 --json';
  const run = ['eval', dataset, '--host', ollama.url, ...flags.split(' ')];
  const { code, out } = await paddock(run);
  expect([code, JSON.parse(out)]).toMatchObject([
    1,
    {
      format: 'paddock-eval',
      version: 1,
      summary: ['pony:3b', 'mare:8b'].map((name) => ({ name, passed: 1, failed: 1, error: 0 })),
      run: { repeats: 1, columns: [{ calls: 'native' }, { calls: 'native' }] },
    },
  ]);
  expect(ollama.requests[0].options).toEqual({ seed: 1, top_k: 2 });
  expect((await paddock([...run, '--min-pass', '0.5'])).code).toBe(0);
});

test('load reports the released defaults as its plan', async ({ ollama }) => {
  ollama.configure({ script: () => ({ parts: [text('Hello')] }) });
  const file = test.info().outputPath('load.json');
  const flags = ['--host', ollama.url, '--time', '0.01m', '--out', file, '--json'];
  const report = JSON.parse((await paddock(['load', ...flags])).out);
  expect(report).toMatchObject({
    format: 'paddock-load',
    version: 1,
    plan: {
      users: 15,
      spawnRate: 2,
      seconds: 0.6,
      turns: 3,
      pauseSeconds: 1.5,
      interruptions: 0,
      firstByteTimeoutSeconds: 30,
      turnTimeoutSeconds: 120,
    },
  });
  expect(JSON.parse(await readFile(file, 'utf8'))).toEqual(report);
});
