import fc from 'fast-check';
import { expect, test } from 'vitest';
import wabt from 'wabt';
import { runCommand } from './command';
import { withMemoryCap } from './memory-cap';

const { parseWat } = await wabt();
const IMPORTS = {
  args_sizes_get: 2,
  args_get: 2,
  fd_read: 4,
  fd_write: 4,
  proc_exit: 1,
  sock_shutdown: 2,
};

/** `$put` writes memory to a descriptor. `$create` opens the file "a/b" as descriptor 4. */
const buildProgram = (body, memory = '1') =>
  parseWat(
    '',
    `(module
      ${Object.entries(IMPORTS)
        .map(
          ([name, count]) =>
            `(import "wasi_snapshot_preview1" "${name}" (func $${name} (param ${'i32 '.repeat(count)}) ${name === 'proc_exit' ? '' : '(result i32)'}))`,
        )
        .join('')}
      (import "wasi_snapshot_preview1" "path_open" (func $open (param i32 i32 i32 i32 i32 i64 i64 i32 i32) (result i32)))
      (memory (export "memory") ${memory})
      (data (i32.const 40) "a/b")
      (func $put (param i32 i32 i32) (result i32)
        (i32.store (i32.const 0) (local.get 1)) (i32.store (i32.const 4) (local.get 2))
        (call $fd_write (local.get 0) (i32.const 0) (i32.const 1) (i32.const 8)))
      (func $create (result i32)
        (call $open (i32.const 3) (i32.const 0) (i32.const 40) (i32.const 3) (i32.const 1) (i64.const 64) (i64.const 0) (i32.const 0) (i32.const 12)))
      (func $main (export "_start") ${body}))`,
  ).toBinary({}).buffer;

const run = (program, rest) =>
  runCommand({
    program,
    args: ['p'],
    stdin: '',
    limits: { memoryMiB: 16, resultBytes: 1000 },
    quota: { fileBytes: 100_000, bytes: 1e6 },
    ...rest,
  });

test('arguments beyond ASCII arrive whole', async () => {
  const echo = `(drop (call $args_sizes_get (i32.const 16) (i32.const 20))) (drop (call $args_get (i32.const 100) (i32.const 200)))
    (drop (call $put (i32.const 1) (i32.const 200) (i32.load (i32.const 20))))`;
  expect((await run(buildProgram(echo), { args: ['p', 'é🐴'] })).value.stdout).toBe('p\0é🐴\0');
});

test('standard input is read, and the exit code given', async () => {
  const copy = `(i32.store (i32.const 0) (i32.const 200)) (i32.store (i32.const 4) (i32.const 99))
    (drop (call $fd_read (i32.const 0) (i32.const 0) (i32.const 1) (i32.const 16)))
    (drop (call $put (i32.const 2) (i32.const 200) (i32.load (i32.const 16)))) (call $proc_exit (i32.const 3))`;
  expect((await run(buildProgram(copy), { stdin: 'Hay' })).value).toMatchObject({
    exitCode: 3,
    stderr: 'Hay',
  });
});

test.each([
  [
    'memory',
    buildProgram(
      '(loop (br_if 0 (i32.ge_s (memory.grow (i32.const 1)) (i32.const 0)))) unreachable',
    ),
  ],
  ['memory', buildProgram('', '300')],
  [
    'too-large',
    buildProgram('(loop (drop (call $put (i32.const 1) (i32.const 0) (i32.const 99))) (br 0))'),
  ],
  ['stack', buildProgram('(call $main) (call $main)')],
  ['error', buildProgram('unreachable')],
  ['load-error', new TextEncoder().encode('#!/bin/sh')],
  ['load-error', buildProgram('').slice(0, -3)],
  ['load-error', Uint8Array.of(...buildProgram('').slice(0, 8), 5, 127, 1, 0, 1)],
])('a program ends as %s (%#)', async (kind, program) => {
  expect((await run(program)).error.kind).toBe(kind);
});

test.each([
  ['the size of a file', { fileBytes: 100_000, bytes: 1e6 }, 100_000],
  ['the space for all files', { fileBytes: 1e6, bytes: 5000 }, 5000],
])('writing stops at the limit on %s', async (_name, quota, size) => {
  const fill =
    '(drop (call $create)) (loop (br_if 0 (i32.eqz (call $put (i32.const 4) (i32.const 40) (i32.const 10)))))';
  const { value } = await run(buildProgram(fill), {
    quota,
    files: new Map([['a/c', new Uint8Array(1)]]),
  });
  expect([...value.files].map(([name, bytes]) => [name, bytes.length, bytes.at(-10)])).toEqual([
    ['a/c', 1, undefined],
    ['a/b', size, 97],
  ]);
});

test.each(['(call $create)', '(call $sock_shutdown (i32.const 0) (i32.const 0))'])(
  'without files or sockets, %s fails and the program goes on',
  async (call) => {
    expect((await run(buildProgram(`(call $proc_exit ${call})`))).value.exitCode).toBeGreaterThan(
      0,
    );
  },
);

const buildModuleWithMemory = (memory) =>
  parseWat('', `(module (func) (memory (export "m") ${memory}) (data "a"))`).toBinary({}).buffer;

test('the engine lets a capped memory grow to the cap, or to its own maximum, and no further', () => {
  const mib = fc.integer({ min: 1, max: 9 });
  fc.assert(
    fc.property(fc.nat(16), fc.option(fc.nat(200)), mib, (initial, room, mib) => {
      const capped = withMemoryCap(
        buildModuleWithMemory(`${initial} ${room === null ? '' : initial + room}`),
        mib,
      );
      const { m } = new WebAssembly.Instance(new WebAssembly.Module(capped)).exports;
      expect(m.grow(Math.min(mib * 16 - initial, room ?? Infinity))).toBe(initial);
      expect(() => m.grow(1)).toThrow(RangeError);
    }),
    {
      examples: [
        [256, null, 64],
        [1, 20_000, 1024],
      ],
    },
  );
});

test('a damaged memory section is capped, or refused in our words', () => {
  const byte = fc.constantFrom(0, 1, 3, 127, 128, 255);
  fc.assert(
    fc.property(byte, fc.array(byte, { maxLength: 4 }), (size, rest) => {
      try {
        withMemoryCap(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 5, size, 1, ...rest), 16);
      } catch ({ message }) {
        expect(message).toMatch(/^The program /);
      }
    }),
  );
});
