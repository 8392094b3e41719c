import path from 'node:path';
import { RuleTester } from 'eslint';
import { describe, expect, it, test } from 'vitest';
import { findCycles, noCycles } from './eslint.cycles.js';

const cyclesIn = (sources) => findCycles(sources).map(({ cycle }) => cycle);

test.each([
  ['values', "import { a } from './a';"],
  ['types', "import type { A } from './a';"],
  ['a re-export', "export { a } from './a';"],
  ['an import on demand', "const load = () => import('./a');"],
  ['the type of an import', "type A = import('./a').A;"],
])('a cycle of files is found through %s', (_kind, code) => {
  expect(cyclesIn({ 'x/a.ts': "import './b';", 'x/b.ts': code })).toEqual([
    'x/a.ts → x/b.ts → x/a.ts',
    'x/b.ts → x/a.ts → x/b.ts',
  ]);
});

test("a cycle is found through a component's script and its markup", () => {
  const sources = {
    'ui/A.svelte': `<script lang="ts">import B from './B.svelte';</script><p>It's here</p>`,
    'ui/B.svelte': `<Lazy load={() => import('./A.svelte')} />`,
  };
  expect(cyclesIn(sources)).toHaveLength(2);
});

test.each([
  ['siblings', 'x/a/deep/one.ts', '../../b/one', 'x/b/two.ts', '../a', 'x/a/ → x/b/ → x/a/'],
  [
    'a folder and its subfolder',
    'x/top.ts',
    './b/one',
    'x/b/two.ts',
    '../base',
    'x/* → x/b/ → x/*',
  ],
])('a cycle of %s is found although no files form one', (_kind, first, down, second, up, cycle) => {
  const sources = {
    'x/a/index.ts': '',
    'x/b/one.ts': '',
    'x/base.ts': '',
    [first]: `import '${down}';`,
    [second]: `import '${up}';`,
  };
  expect(cyclesIn(sources)).toContain(cycle);
});

test('two ways to the same file are no cycle', () => {
  const sources = {
    'x/top.ts': "import './a/one'; import './b/one';",
    'x/a/one.ts': "import '../b/one';",
    'x/b/one.ts': '',
  };
  expect(cyclesIn(sources)).toEqual([]);
});

Object.assign(RuleTester, { describe, it });
const sources = { 'a.ts': "import './b'", 'b.ts': "import './a'", 'c.ts': "import './a'" };
const linted = (file) => ({ filename: path.join(import.meta.dirname, file), code: sources[file] });

new RuleTester().run(
  'no-cycles',
  noCycles(import.meta.dirname, () => sources),
  { valid: [linted('c.ts')], invalid: [{ ...linted('a.ts'), errors: [{ messageId: 'cycle' }] }] },
);
