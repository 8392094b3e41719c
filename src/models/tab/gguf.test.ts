import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readGguf } from './gguf';
import { buildGguf } from './gguf.fixture';

const read = (bytes) => readGguf('a.gguf', new Blob([bytes]));

const words = fc.string({
  unit: fc.constantFrom('tools', '{{ x }}', 'é', '马', '🐴', ' ', 'llama.context_length'),
});
const models = fc
  .record({ length: fc.option(fc.nat(2 ** 32 - 1)), template: fc.option(words), other: words })
  .chain(({ length, template, other: filler }) => {
    const entries = [
      ['general.architecture', 'llama'],
      ['general.description', filler],
      ['tokenizer.ggml.tokens', ['tools', filler]],
      ['llama.rope.scaling.original_context_length', 7],
      ['llama.context_length', length],
      ['tokenizer.chat_template', template],
    ].filter(([, value]) => value !== null);
    return fc
      .shuffledSubarray(entries, { minLength: entries.length })
      .map((shuffled) => ({ length, template, bytes: buildGguf(shuffled) }));
  });

test('a header gives its context and whether its template takes tools, in any order of keys', () =>
  fc.assert(
    fc.asyncProperty(models, async ({ length, template, bytes }) => {
      expect((await read(bytes)).value).toEqual({
        name: 'a.gguf',
        bytes: bytes.length,
        tools: !!template?.includes('tools'),
        trainedLength: length || undefined,
      });
    }),
  ));

test('a header that is cut or altered is refused by name, or gives a context that can be used', () =>
  fc.assert(
    fc.asyncProperty(
      models,
      fc.nat(600),
      fc.array(fc.tuple(fc.nat(), fc.nat(255))),
      async ({ bytes }, cut, changes) => {
        const damaged = Uint8Array.from(bytes.subarray(0, cut));
        for (const [index, byte] of changes) damaged[index % damaged.length] = byte;
        const { ok, value, message } = await read(damaged);
        if (ok) expect(value.trainedLength ?? 1).toBeGreaterThan(0);
        else expect(message).toMatch(/^a\.gguf is (not a GGUF|damaged)/);
      },
    ),
  ));

test('whatever starts with other bytes is no GGUF file', () =>
  fc.assert(
    fc.asyncProperty(fc.uint8Array({ minLength: 1 }), async (start) => {
      fc.pre(String.fromCharCode(...start.subarray(0, 4)) !== 'GGUF');
      expect((await read(Buffer.concat([start, buildGguf()]))).message).toContain(
        'not a GGUF file',
      );
    }),
  ));

test('a context of 0 is taken as unknown', async () => {
  const entries = Object.entries({ 'general.architecture': 'llama', 'llama.context_length': 0 });
  expect((await read(buildGguf(entries))).value.trainedLength).toBeUndefined();
});

test('a file whose download broke off is refused, in its header or among its tensors', async () => {
  const whole = buildGguf(undefined, [1024, 1024, 8]);
  expect((await read(whole)).ok).toBe(true);
  for (const length of [66, 100, 4000, whole.length - 32])
    expect((await read(whole.subarray(0, length))).message).toContain('it is cut short');
});

test.each([
  ['a-00001-of-00002.gguf', false],
  ['a-00001-of-00001.gguf', true],
])('%s is a whole model: %s', async (name, ok) => {
  expect((await readGguf(name, new Blob([buildGguf()]))).ok).toBe(ok);
});
