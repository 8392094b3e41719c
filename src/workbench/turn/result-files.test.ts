import { expect, test } from 'vitest';
import { call, done, say } from '../../agent/turn.fixture';
import { buildRequestBody } from '../../models/ollama/wire';
import { createTestRuntime, tool } from './runtime.fixture';

const PNG = 'iVBORw0KGgoAAAAN';
const DRAW = tool(
  'draw',
  `return { content: [{ type: 'image', data: '${PNG}' }, { type: 'file', name: 'a.csv', mimeType: 'text/csv', data: btoa('1,2') }] }`,
);
const TOOLS = [
  DRAW,
  tool('outer', 'await host.tools.draw(); return "Drawn"'),
  tool('other', 'return "Other"'),
];

async function play(calls, { capabilities = ['tools', 'vision'], ...options } = {}) {
  const runtime = createTestRuntime(TOOLS, options);
  const replies = [[...calls.map((name) => call(name)), done()], say('Done')];
  const { requests, results } = await runtime.turn({
    replies,
    chooseModel: () => ({ name: 'pony', capabilities }),
  });
  return {
    results,
    sent: buildRequestBody('pony', requests[1]).messages,
    kept: [...(await runtime.files.all()).keys()],
  };
}

test("a tool's files are kept in the folder, and its image follows all the results of the step", async () => {
  const { results, sent, kept } = await play(['draw', 'other']);
  expect(results[0].resultFiles).toEqual([
    { name: kept[0], mediaType: 'image/png', data: PNG },
    { name: kept[1], mediaType: 'text/csv' },
  ]);
  expect(sent.map(({ role }) => role)).toEqual([
    'user',
    'assistant',
    'tool',
    'tool',
    'assistant',
    'user',
  ]);
  expect(sent.at(-1).images).toEqual([PNG]);
});

test('a model that cannot see is told of the image, and is not sent it', async () => {
  const { sent } = await play(['draw'], { capabilities: ['tools'] });
  expect(sent.at(-1).content).toContain('image/png file draw-');
  expect(JSON.stringify(sent)).not.toContain(PNG);
});

test("an inner call's files belong to the direct call", async () => {
  const { results, kept } = await play(['outer']);
  expect(results[0]).toMatchObject({
    content: 'Drawn',
    resultFiles: kept.map((name) => ({ name })),
  });
  expect(kept).toHaveLength(2);
});

test.each(['draw', 'outer'])(
  'the files of %s are not kept if a policy denies its result',
  async (name) => {
    const policies = [
      {
        id: 'no',
        applies_to: ['tool_result'],
        tools: [name],
        condition: { always: true },
        action: 'deny',
      },
    ];
    const { results, kept } = await play([name], { policies });
    expect(kept).toEqual([]);
    expect(JSON.stringify(results)).not.toContain(PNG);
  },
);
