import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cut, CUTS } from '../../formats/arbitrary.fixture';
import { createOllamaModel } from '../../models/ollama/model';
import { deny } from '../../policy/guard.fixture';
import { createTestRuntime, tool } from './runtime.fixture';

const POLICIES = [
  deny({ field: 'arguments.n', greater_than: 4 }, { id: 'calls', applies_to: ['tool_call'] }),
  deny(
    { field: 'response.content', contains: ['häy 😀'] },
    { id: 'replies', applies_to: ['output'] },
  ),
];

/** A model whose first reply has its letters and calls dealt out over lines, the last included, and those over packets. */
function modelSaying(parts, lineCuts, byteCuts) {
  const lines = cut(parts, lineCuts).map((own, index, all) => {
    const tool_calls = own
      .filter((part) => typeof part === 'number')
      .map((n) => ({ function: { name: 'mark', arguments: { n } } }));
    const content = own.filter((part) => typeof part === 'string').join('');
    return JSON.stringify({ message: { content, tool_calls }, done: index === all.length - 1 });
  });
  const bodies = [ReadableStream.from(cut(new TextEncoder().encode(lines.join('\n')), byteCuts))];
  const fetch = async () =>
    new Response(bodies.shift() ?? '{"message":{"content":"Done"},"done":true}');
  return createOllamaModel({ address: 'http://localhost:1', fetch }, { name: 'pony' });
}

test('however a reply is split into chunks, no tool runs without a decision to allow it', async () => {
  const pieces = fc.array(
    fc.oneof(fc.integer({ min: 0, max: 9 }), fc.constantFrom('häy', ' 😀', 'oats ')),
    { maxLength: 8 },
  );
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(pieces, CUTS, CUTS, async (pieces, lineCuts, byteCuts) => {
      const runtime = createTestRuntime([tool('mark', '')], { policies: POLICIES });
      const ran = [];
      const allowances = () =>
        runtime.audited.filter(
          (record) => record.policy_id === 'calls' && record.decision === 'allow',
        ).length;
      runtime.tools[0].remote = async ({ n }) => {
        ran.push({ n, isAllowed: allowances() > ran.length });
        return { ok: true, content: '' };
      };
      const parts = pieces.flatMap((piece) => (typeof piece === 'string' ? [...piece] : piece));
      await runtime.turn({ model: modelSaying(parts, lineCuts, byteCuts) });

      const isDenied = pieces
        .filter((piece) => typeof piece === 'string')
        .join('')
        .includes('häy 😀');
      const calls = pieces.filter((piece) => typeof piece === 'number');
      const wanted = isDenied ? [] : calls.filter((n) => n <= 4);
      expect(ran.sort((a, b) => a.n - b.n)).toEqual(
        wanted.sort().map((n) => ({ n, isAllowed: true })),
      );
      seen.add(
        isDenied ? 'reply denied' : wanted.length < calls.length ? 'call denied' : 'allowed',
      );
    }),
    { examples: [[['häy', ' 😀', 1], [1], [30]]] },
  );
  expect(seen.size).toBe(3);
});
