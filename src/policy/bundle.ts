import { Gunzip } from 'fflate';
import { parseTar } from 'nanotar';
import { isJsonObject, parseJson, valueAt } from '../formats/json';
import { errorMessage, type Result } from '../formats/result';

export const MAX_BUNDLE_BYTES = 10_000_000;
const MAX_UNPACKED_BYTES = 100_000_000;
/** Packed bytes can grow a thousandfold, so few are taken between two looks at the size. */
const SLICE = 8192;

/** What `opa build -t wasm` makes of some Rego. */
export interface RegoBundle {
  wasm: Uint8Array;
  dataJson: string;
  entrypoints: string[];
}

const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Some servers and browsers unpack a `.tar.gz` on its way, so a plain tar counts too. */
export function looksLikeBundle(bytes: Uint8Array): boolean {
  return isGzip(bytes) || new TextDecoder().decode(bytes.subarray(257, 262)) === 'ustar';
}

export function openBundle(bytes: Uint8Array): Result<RegoBundle> {
  try {
    if (bytes.length > MAX_BUNDLE_BYTES)
      throw new Error(`it is over the limit of ${MAX_BUNDLE_BYTES / 1e6} MB`);
    const files = filesIn(isGzip(bytes) ? unpack(bytes) : new Uint8Array(bytes));
    const textOf = (name: string): string => new TextDecoder().decode(files.get(name)) || '{}';
    const modules = valueAt(parseJson(textOf('.manifest')), ['wasm']);
    const entrypoints = [modules]
      .flat()
      .map((module) => valueAt(module, ['entrypoint']))
      .filter((name) => typeof name === 'string');
    const wasm = files.get('policy.wasm');
    if (!wasm || entrypoints.length === 0)
      throw new Error(
        'it holds no compiled policy. Make one with opa build -t wasm -e aps/input/decision',
      );
    const dataJson = textOf('data.json');
    if (!isJsonObject(parseJson(dataJson))) throw new Error('its data.json is not a JSON object');
    return { ok: true, value: { wasm: wasm.slice(), dataJson, entrypoints } };
  } catch (error) {
    return {
      ok: false,
      message: `The archive cannot be read as a Rego bundle: ${errorMessage(error)}.`,
    };
  }
}

function unpack(packed: Uint8Array): Uint8Array {
  const chunks: Uint8Array[] = [];
  let length = 0;
  const gunzip = new Gunzip((chunk) => {
    chunks.push(chunk);
    if ((length += chunk.length) > MAX_UNPACKED_BYTES)
      throw new Error(`it unpacks to over ${MAX_UNPACKED_BYTES / 1e6} MB`);
  });
  for (let at = 0; at < packed.length; at += SLICE)
    gunzip.push(packed.subarray(at, at + SLICE), at + SLICE >= packed.length);
  const whole = new Uint8Array(length);
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  return whole;
}

function filesIn(tar: Uint8Array): Map<string, Uint8Array | undefined> {
  if (!looksLikeBundle(tar)) throw new Error('it is no tar file');
  const items = parseTar(tar, {
    // The parser would go round in circles on a negative size.
    filter({ size }) {
      if (!(size >= 0)) throw new Error('it is damaged');
      return true;
    },
  });
  return new Map(items.map(({ name, data }) => [name.replace(/^\.?\//, ''), data]));
}
