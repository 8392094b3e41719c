import { wasi, WASI } from '@bjorn3/browser_wasi_shim';
import { afterEach, expect, test, vi } from 'vitest';
import { collectFiles, mount } from './disk';
import { buildFileImports } from './file-imports';
import { FileTimes } from './file-times';

const [ROOT, PATH, OUT] = [0, 100, 200];
const bytes = (text) => new TextEncoder().encode(text);
afterEach(() => vi.useRealTimers());

/** Calls the imports as a program would. The clock starts at 1 s, and `log` holds "one". */
function start() {
  vi.useFakeTimers({ toFake: ['Date'], now: 1000 });
  const root = mount(new Map([['log', bytes('one')]]));
  const system = new WASI([], [], [root], { debug: false });
  const memory = new WebAssembly.Memory({ initial: 1 });
  system.inst = { exports: { memory } };
  const view = new DataView(memory.buffer);
  const disk = { quota: { fileBytes: 100, bytes: 100 }, times: new FileTimes() };
  const imports = buildFileImports(system, disk, () => view);
  function path(name) {
    new Uint8Array(memory.buffer).set(bytes(name), PATH);
    return [PATH, name.length];
  }
  return {
    imports,
    path,
    read: (name) => new TextDecoder().decode(collectFiles(root).get(name)),
    open(name, openFlags, fdFlags = 0) {
      expect(imports.path_open(ROOT, 0, ...path(name), openFlags, 64n, 0n, fdFlags, OUT)).toBe(0);
      return system.fds[view.getUint32(OUT, true)];
    },
    /** The size, and the times of access and modification in seconds. */
    stat(name) {
      imports.path_filestat_get(ROOT, 0, ...path(name), OUT);
      const [size, ...times] = [32, 40, 48].map((at) => Number(view.getBigUint64(OUT + at, true)));
      return [size, ...times.map((ns) => ns / 1e9)];
    },
  };
}

test('a file opened for append is read from its start, and always written at its end', () => {
  const { open, read } = start();
  const [file, other] = [open('log', 0, wasi.FDFLAGS_APPEND), open('log', 0, wasi.FDFLAGS_APPEND)];
  expect(file.fd_read(3).data).toEqual(bytes('one'));
  other.fd_write(bytes(' two'));
  file.fd_seek(0n, wasi.WHENCE_SET);
  file.fd_write(bytes(' three'));
  expect([read('log'), file.fd_tell().offset]).toEqual(['one two three', 13n]);
});

test('append mode is reported, and can be switched off', () => {
  const { open, read } = start();
  const file = open('log', 0, wasi.FDFLAGS_APPEND);
  expect(file.fd_fdstat_get().fdstat.fs_flags).toBe(wasi.FDFLAGS_APPEND);
  file.fd_fdstat_set_flags(0);
  file.fd_write(bytes('O'));
  expect(read('log')).toBe('One');
});

test('a write past the end leaves zeros, and an empty one changes nothing', () => {
  const { open, read } = start();
  const file = open('log', 0);
  file.fd_seek(2n, wasi.WHENCE_END);
  file.fd_write(bytes(''));
  expect(read('log')).toBe('one');
  file.fd_write(bytes('!'));
  expect(read('log')).toBe('one\0\0!');
});

test('creating, writing, truncating and removing set the times', () => {
  const { imports, path, open, stat } = start();
  vi.setSystemTime(2000);
  const file = open('new', wasi.OFLAGS_CREAT);
  vi.setSystemTime(3000);
  file.fd_write(bytes('ab'));
  expect(['log', 'new', '.'].map(stat)).toEqual([
    [3, 1, 1],
    [2, 2, 3],
    [0, 1, 2],
  ]);
  open('log', wasi.OFLAGS_TRUNC);
  imports.path_unlink_file(ROOT, ...path('new'));
  expect(['log', '.'].map(stat)).toEqual([
    [0, 1, 3],
    [0, 1, 3],
  ]);
});

test('a program can set each time, but not to two values at once', () => {
  const { imports, path, stat } = start();
  const set = (flags) =>
    imports.path_filestat_set_times(ROOT, 0, ...path('log'), 7_000_000_000n, 9_000_000_000n, flags);
  expect(set(wasi.FSTFLAGS_MTIM)).toBe(0);
  expect(set(wasi.FSTFLAGS_ATIM | wasi.FSTFLAGS_ATIM_NOW)).toBe(wasi.ERRNO_INVAL);
  expect(stat('log')).toEqual([3, 1, 9]);
});

test('a directory cannot be made twice', () => {
  const { imports, path } = start();
  const make = () => imports.path_create_directory(ROOT, ...path('a'));
  expect([make(), make()]).toEqual([0, wasi.ERRNO_EXIST]);
});
