import { readdirSync, readFileSync, statSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { EMPTY_BUNDLE } from '../paddock/bundle';
import { readFile } from '../read';
import { writeProject } from './write';

const readZip = (files) =>
  readFile(
    new File(
      [
        zipSync(
          Object.fromEntries(
            Object.entries(files).map(([name, text]) => [
              name,
              typeof text === 'string' ? strToU8(text) : text,
            ]),
          ),
        ),
      ],
      'a.zip',
    ),
  );
const skill = (header, body = 'Do it.') => `---\n${header}\n---\n${body}`;
const ADD = 'export default ({ a, b }) => a + b;\n';

test('what the page saves as files is read back the same', async () => {
  const parameters = { type: 'object', properties: { a: { type: 'number' } } };
  const rule = (id) => ({
    id,
    applies_to: ['tool_call'],
    condition: { always: true },
    action: 'ask',
  });
  const bundle = {
    ...EMPTY_BUNDLE,
    tools: [
      {
        name: 'add',
        description: 'Adds.\n\n--- */ Really: yes',
        parameters,
        source: `// Mine\n${ADD}`,
        limits: { timeMs: 5 },
      },
      {
        name: 'count',
        description: '',
        parameters,
        language: 'python',
        source: '# Mine\ndef main(args, host):\n    return 1\n',
      },
      {
        name: 'notes',
        description: 'Use when: always',
        parameters: { type: 'object' },
        language: 'skill',
        source: '# Notes\n',
        skillHeader: { license: 'MIT' },
        skillFiles: [
          { name: 'assets/a.bin', data: 'AAEC/w==' },
          { name: 'scripts/a.py', text: 'print(1)' },
        ],
      },
    ],
    policies: [rule('zebra'), rule('ant')],
    agents: [{ name: 'Ann', prompt: 'Be {{ brief }}.', tools: ['add'] }],
    scenarios: [{ name: 'desk', agents: ['Ann'] }],
  };
  const { value } = await readFile(new File([writeProject('mine', bundle)], 'mine.zip'));
  expect(value).toEqual({ ...bundle, notes: [] });
});

test('the real skills that come with Playwright are read, with all their files', async () => {
  const folder = 'node_modules/playwright-core/lib/tools/skills';
  const paths = readdirSync(folder, { recursive: true }).filter((path) =>
    statSync(`${folder}/${path}`).isFile(),
  );
  const { value } = await readZip(
    Object.fromEntries(paths.map((path) => [path, readFileSync(`${folder}/${path}`)])),
  );
  expect(value.tools.map(({ name }) => name)).toEqual([
    'playwright-cli',
    'playwright-component-testing',
    'playwright-trace',
  ]);
  expect(value.tools.flatMap(({ skillFiles = [] }) => skillFiles)).toHaveLength(paths.length - 3);
  expect(value.notes.join()).toContain('allowed-tools grants nothing');
});

test.each([
  [
    'name: a\ndescription: Use when: a user asks',
    { description: 'Use when: a user asks' },
    'read as one text',
  ],
  [
    'name: a\ndescription: For issue #4 and\n  others',
    { description: 'For issue #4 and others' },
    'read as one text',
  ],
  ['name: My Skill\ndescription: d', { name: 'My_Skill' }, 'lower-case letters'],
  ['description: d', { name: 'folder' }, 'named folder here'],
  ['name: a', { description: '' }, 'no description'],
])('a skill with %j is read, with a warning', async (header, expected, warning) => {
  const { value } = await readZip({ 'folder/SKILL.md': skill(header) });
  expect(value.tools).toMatchObject([expected]);
  expect(value.notes.join()).toContain(warning);
});

test("a skill's shell script is named as not runnable, and its hidden files are left out", async () => {
  const { value } = await readZip({
    'SKILL.md': skill('name: a\ndescription: d'),
    'scripts/go.sh': 'ls',
    '.env': 'KEY=1',
  });
  expect(value.tools[0].skillFiles).toEqual([{ name: 'scripts/go.sh', text: 'ls' }]);
  expect(value.notes).toEqual([expect.stringContaining('cannot: scripts/go.sh')]);
});

test("only a repository's tools, policies and agents are read", async () => {
  const { value } = await readZip({
    'add.js': ADD,
    'add.test.js': ADD,
    'vite.config.ts': 'export default () => ({})',
    'constants.ts': 'export default { a: 1 }',
    'build.py': 'def main():\n    pass',
    'package.json': '{"name": "mine", "description": "d"}',
    'cases.yaml': 'cases: []',
    'no.yaml': 'id: no\ncondition: { always: true }\naction: deny',
    'node_modules/x/index.js': ADD,
  });
  expect([value.tools.map(({ name }) => name), value.policies.map(({ id }) => id)]).toEqual([
    ['add'],
    ['no'],
  ]);
});

test.each([
  [
    { 'add.js': ADD, 'no.yaml': 'id: no\ncondition: { always: true }\naction: refuse' },
    'no.yaml: ',
  ],
  [{ 'add.js': ADD, 'no.yaml': 'id: no\ncondition: { always: true\naction: deny' }, 'no.yaml: '],
  [{ 'add.js': ADD, 'policies/no.yaml': 'id: no' }, 'policies/no.yaml: '],
  [{ 'add.js': `// ---\n// description: [\n// ---\n${ADD}` }, 'not valid YAML'],
  [{ 'add.js': `// ---\n// parameters: 3\n// ---\n${ADD}` }, 'parameters'],
  [
    { 'add.js': `import { x } from './x';\n${ADD}`, 'x.js': ADD },
    'only the paddock command can bundle',
  ],
  [{ 'a/SKILL.md': 'No header' }, 'must begin with its name'],
])('a project with a mistake is refused whole: %j', async (files, words) => {
  expect((await readZip(files)).message).toContain(words);
});
