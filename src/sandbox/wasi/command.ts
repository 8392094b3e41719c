import { ConsoleStdout, File, wasi, WASI } from '@bjorn3/browser_wasi_shim';
import { failed, outOfMemory, stackOverflow, tooLarge } from '../protocol/errors';
import type { JobResult, SandboxLimits } from '../protocol/messages';
import {
  BoundedFile,
  collectFiles,
  mount,
  type Disk,
  type DiskQuota,
  type WasiFiles,
} from './disk';
import { buildFileImports, type Import } from './file-imports';
import { FileTimes } from './file-times';
import { withMemoryCap } from './memory-cap';

export interface WasiCommand {
  program: Uint8Array;
  /** The first argument is the program's name. */
  args: string[];
  stdin: string;
  /** The program's directory. Without it, the program sees no file system. */
  files?: WasiFiles;
  limits: SandboxLimits;
  quota: DiskQuota;
}

export interface WasiExit {
  exitCode: number;
  stdout: string;
  stderr: string;
  /** The directory as the program left it. */
  files?: WasiFiles;
}

/**
 * Runs a WASI program. The program is ended when the signal is aborted, which is also how its time
 * limit is enforced.
 */
export type RunCommand = (
  command: WasiCommand,
  signal: AbortSignal,
) => Promise<JobResult<WasiExit>>;

const encoder = new TextEncoder();

class TooMuchOutput extends Error {}

/** Runs a wasm32-wasip1 command to its end, on this thread. Nothing can interrupt it. */
export async function runCommand({
  program,
  args,
  stdin,
  files,
  limits,
  quota,
}: WasiCommand): Promise<JobResult<WasiExit>> {
  const output = { stdout: '', stderr: '' };
  let outputBytes = 0;
  const capture = (stream: keyof typeof output, decoder = new TextDecoder()): ConsoleStdout =>
    new ConsoleStdout((bytes) => {
      outputBytes += bytes.length;
      if (outputBytes > limits.resultBytes) throw new TooMuchOutput();
      output[stream] += decoder.decode(bytes, { stream: true });
    });
  const root = files && mount(files);
  const disk = { quota, times: new FileTimes() };
  const input = new BoundedFile(new File(encoder.encode(stdin), { readonly: true }), disk);
  const system = new WASI(
    args,
    ['PWD=/'],
    [input, capture('stdout'), capture('stderr'), ...(root ? [root] : [])],
    { debug: false },
  );

  let exports: { memory: WebAssembly.Memory; _start: () => unknown };
  try {
    const imports = { wasi_snapshot_preview1: buildImports(system, disk, () => exports.memory) };
    const { instance } = await WebAssembly.instantiate(
      withMemoryCap(program, limits.memoryMiB),
      imports,
    );
    exports = instance.exports as typeof exports;
    if (!('_start' in instance.exports))
      throw new Error('The program is a library, not a command: it has no _start.');
  } catch (error) {
    return failed(error instanceof RangeError ? 'memory' : 'load-error', (error as Error).message);
  }

  try {
    const exitCode = system.start({ exports });
    return { ok: true, value: { exitCode, ...output, files: root && collectFiles(root) } };
  } catch (error) {
    if (error instanceof TooMuchOutput)
      return tooLarge("The program's output is", limits.resultBytes);
    if (/call stack|recursion/i.test(String(error))) return stackOverflow();
    // A program that is refused memory usually traps, near the cap or after saying why.
    const isFull = exports.memory.buffer.byteLength > limits.memoryMiB * 2 ** 20 * 0.9;
    if (isFull || /out of memory|memory allocation|bad_alloc/i.test(output.stderr))
      return outOfMemory(limits);
    return failed(
      'error',
      `The program crashed: ${String(error)}\n${output.stderr.slice(-1000)}`.trim(),
    );
  }
}

/** Gives the shim's WASI imports, with fixes for its known bugs and limits on files. */
function buildImports(
  system: WASI,
  disk: Disk,
  memory: () => WebAssembly.Memory,
): Record<string, Import> {
  const { wasiImport, args } = system;
  const shim = wasiImport as Record<string, (...args: unknown[]) => number>;
  const view = (): DataView => new DataView(memory().buffer);
  const unsupported = (): number => wasi.ERRNO_NOTSUP;
  return {
    ...shim,
    ...buildFileImports(system, disk, view),
    // The shim throws for these, which would end a program that only checks for sockets.
    sock_accept: unsupported,
    sock_recv: unsupported,
    sock_send: unsupported,
    sock_shutdown: unsupported,
    // The shim counts UTF-16 units, which makes the buffer too small for anything but ASCII.
    args_sizes_get(count: number, size: number) {
      view().setUint32(count, args.length, true);
      view().setUint32(size, encoder.encode(args.join('')).length + args.length, true);
      return wasi.ERRNO_SUCCESS;
    },
    // The shim does not report how many events there were.
    poll_oneoff(...params: number[]) {
      const errno = shim.poll_oneoff?.(...params);
      if (!errno) view().setUint32(params[3] ?? 0, 1, true);
      return errno;
    },
  };
}
