import { blobToBase64 } from '../../formats/base64';
import { fingerprint } from '../../formats/fingerprint';
import type { Result } from '../../formats/result';
import { MAX_PROGRAM_BYTES, type ProgramFile } from '../../tools/tool';

const MAGIC = '\0asm';
/** The four bytes after `MAGIC` in a WebAssembly module. A component has others. */
const MODULE_VERSION = '\x01\0\0\0';

/** Checks a WASI program's size and header before it is attached to a tool. Its imports are checked when it runs. */
export async function readProgram(file: File): Promise<Result<ProgramFile>> {
  const refuse = (why: string): Result<ProgramFile> => ({
    ok: false,
    message: `${file.name} ${why}.`,
  });
  if (file.size > MAX_PROGRAM_BYTES)
    return refuse(`is over the limit of ${MAX_PROGRAM_BYTES / 1e6} MB`);
  const start = await file.slice(0, 8).text();
  if (!start.startsWith(MAGIC)) return refuse('is not WebAssembly');
  if (start !== MAGIC + MODULE_VERSION) return refuse('is a component. Build it for wasm32-wasip1');
  return { ok: true, value: { name: file.name, hash: fingerprint(await blobToBase64(file)) } };
}
