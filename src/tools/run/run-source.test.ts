import { expect, test } from 'vitest';
import { sandbox } from '../../sandbox/sandbox.fixture';
import { createDeniedError, FailureError } from '../failure-error';
import { runSource } from './run-source';
import { createTestScope } from './toolbox.fixture';

const HOST = {
  ask: () => Promise.reject(createDeniedError('No.')),
  model: () => Promise.reject(new FailureError({ kind: 'timeout', message: 'No.' })),
  program: () => Promise.reject(new TypeError('Not a program.')),
};

async function runFailingTool(code) {
  const tool = { source: `export default async (args, host) => { ${code} }` };
  return (await runSource(tool, {}, { sandbox }, createTestScope(), () => HOST)).failure;
}

test.each([
  ['await host.ask()', 'denied', 'No.'],
  ['await host.model()', 'timeout', 'No.'],
  ['await host.program()', 'error', 'Not a program.'],
  ['try { await host.ask() } catch (error) { throw error }', 'denied', 'No.'],
  [
    'const first = await host.ask().catch((e) => e); await host.model().catch(() => {}); throw first',
    'denied',
    'No.',
  ],
])('a host failure that the tool lets through keeps its kind: %s', async (code, kind, message) => {
  const { line, ...failure } = await runFailingTool(code);
  expect(failure).toEqual({ kind, message });
});

test.each([
  ['await host.ask().catch(() => {}); throw new Error("No.")', 'No.'],
  ['await host.ask().catch(() => {}); throw new RangeError("No.")', 'RangeError: No.'],
  ['await host.model().catch((error) => { error.message = "Mine."; throw error })', 'Mine.'],
])("a tool's own error does not take the kind of a host failure: %s", async (code, message) => {
  expect(await runFailingTool(code)).toMatchObject({ kind: 'error', message });
});
