import { expect, test } from 'vitest';
import { call, done, say } from '../../agent/turn.fixture';
import { createMemoryBlobStore } from '../../tools/blob-store';
import { createTestRuntime, tool } from './runtime.fixture';

const skillWith = (files) => ({
  name: 'tally',
  description: 'Counts sheep.',
  parameters: {},
  language: 'skill',
  source: 'Count twice.',
  skillFiles: Object.entries(files).map(([name, text]) => ({ name, text })),
});

async function run(source, args = [], options = {}) {
  const files = createMemoryBlobStore(new Map([['flock.txt', new Blob(['a b c'])]]));
  const skill = skillWith({
    'scripts/go.js': source,
    'scripts/lib.js': 'export const unit = "sheep"',
    'words.json': '["x"]',
    'go.sh': 'ls',
  });
  const runtime = createTestRuntime([skill], { files, ...options });
  const result = await runtime.call('run_skill_script', {
    name: 'tally',
    path: options.path ?? 'scripts/go.js',
    args,
  });
  return { ...result, files, grants: runtime.asked.map(({ grant }) => grant) };
}

test('a model sees names first, and loads the rest on demand, as outside content', async () => {
  const replies = [
    [call('load_skill', { name: 'tally' }), done()],
    [call('read_skill_file', { name: 'tally', path: 'more.md' }), done()],
    say('Done'),
  ];
  const { requests, results } = await createTestRuntime([
    skillWith({ 'more.md': 'Thrice.', 'go.sh': 'ls' }),
  ]).turn({ replies });
  expect(requests[0].tools.map(({ name }) => name)).toEqual(['load_skill', 'read_skill_file']);
  expect(JSON.stringify(requests[0])).toContain('tally: Counts sheep.');
  expect(JSON.stringify(requests[0])).not.toContain('Count twice');
  expect(results).toMatchObject([
    {
      content:
        'Count twice.\n\nScripts that cannot be run here: go.sh\n\nFiles for read_skill_file: more.md',
      resultSource: 'outside',
    },
    { content: 'Thrice.', resultSource: 'outside' },
  ]);
});

test("a user's tool takes the place of load_skill", async () => {
  const runtime = createTestRuntime([skillWith({}), tool('load_skill', 'return "Mine"')]);
  expect((await runtime.call('load_skill')).content).toBe('Mine');
});

test("a Node script reads its arguments, the skill's files and the chat's files, under grants", async () => {
  const { content, files, grants } = await run(
    `#!/usr/bin/env node
    import fs from 'node:fs';
    import { unit } from './lib.js';
    const count = fs.readFileSync(process.argv[2], 'utf8').split(' ').length;
    console.log(count, unit, require('../words.json'));
    await fs.promises.writeFile('out.txt', String(count));
    process.exit(0);`,
    ['flock.txt'],
  );
  expect(content).toBe('3 sheep ["x"]\n[The script wrote out.txt.]\n');
  expect(await (await files.get('out.txt')).text()).toBe('3');
  expect(grants).toEqual(['files read', 'files write']);
});

test('a script may be written as a tool is', async () => {
  expect(
    (
      await run(
        'export default async ({ args }, host) => args[0] + await host.files.read("flock.txt")',
        ['x'],
      )
    ).content,
  ).toBe('xa b c');
});

test.each([
  ['require("child_process")', 'error', 'child_process cannot be imported'],
  ['require("fs").readFileSync("/etc/passwd")', 'error', 'ENOENT'],
  ['await fetch("http://127.0.0.1/")', 'error', 'fetch'],
  ['console.log("Usage: go"); process.exit(2)', 'error', 'exit code 2.\nUsage: go'],
  ['let let', 'error', 'SyntaxError'],
  ['require("fs").writeFileSync("flock.txt", "")', 'denied', 'did not allow'],
])('the script %s is confined, or fails with its reason', async (source, kind, words) => {
  const { failure, files } = await run(source, [], { answer: () => ({ choice: 'deny' }) });
  expect(failure).toMatchObject({ kind, message: expect.stringContaining(words) });
  expect(await (await files.get('flock.txt')).text()).toBe('a b c');
});

test('a shell script is named as not runnable', async () => {
  expect((await run('', [], { path: 'go.sh' })).failure.message).toContain('go.sh cannot be run');
});
