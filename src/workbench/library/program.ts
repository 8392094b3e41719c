import { blobToBase64 } from '../../formats/base64';
import { fingerprint } from '../../formats/fingerprint';
import type { Result } from '../../formats/result';
import { MAX_PROGRAM_BYTES, type ProgramFile } from '../../tools/tool';

/** `\0asm`, and then the version of a module, which is not that of a component. */
const [MAGIC, MODULE] = ['\0asm', '\x01\0\0\0'];

/** Looks a WASI program over before a tool is given it. What it imports is checked when it runs. */
export async function readProgram(file: File): Promise<Result<ProgramFile>> {
  const refuse = (why: string): Result<ProgramFile> => ({
    ok: false,
    message: `${file.name} ${why}.`,
  });
  if (file.size > MAX_PROGRAM_BYTES)
    return refuse(`is over the limit of ${MAX_PROGRAM_BYTES / 1e6} MB`);
  const start = await file.slice(0, 8).text();
  if (!start.startsWith(MAGIC)) return refuse('is not WebAssembly');
  if (start !== MAGIC + MODULE) return refuse('is a component. Build it for wasm32-wasip1');
  return { ok: true, value: { name: file.name, hash: fingerprint(await blobToBase64(file)) } };
}
