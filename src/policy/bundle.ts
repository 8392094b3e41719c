import { Gunzip } from 'fflate';
import { parseTar } from 'nanotar';
import { isJsonObject, parseJson, valueAt } from '../formats/json';
import { errorMessage, type Result } from '../formats/result';

export const MAX_BUNDLE_BYTES = 10_000_000;
const MAX_UNPACKED_BYTES = 100_000_000;
/**
 * Compressed data can grow a thousandfold, so only this much is unpacked between two checks of the
 * size.
 */
const SLICE_BYTES = 8192;

/** The contents of a bundle made by `opa build -t wasm`. */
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

/** Unpacks a Rego bundle, which may be a `.tar.gz` or a plain tar. */
export function openBundle(bytes: Uint8Array): Result<RegoBundle> {
  try {
    if (bytes.length > MAX_BUNDLE_BYTES)
      throw new Error(`it is over the limit of ${MAX_BUNDLE_BYTES / 1e6} MB`);
    const files = readTarFiles(isGzip(bytes) ? gunzipWithinLimit(bytes) : new Uint8Array(bytes));
    const readText = (name: string): string => new TextDecoder().decode(files.get(name)) || '{}';
    const modules = valueAt(parseJson(readText('.manifest')), ['wasm']);
    const entrypoints = [modules]
      .flat()
      .map((module) => valueAt(module, ['entrypoint']))
      .filter((name) => typeof name === 'string');
    const wasm = files.get('policy.wasm');
    if (!wasm || entrypoints.length === 0)
      throw new Error(
        'it holds no compiled policy. Make one with opa build -t wasm -e aps/input/decision',
      );
    const dataJson = readText('data.json');
    if (!isJsonObject(parseJson(dataJson))) throw new Error('its data.json is not a JSON object');
    return { ok: true, value: { wasm: wasm.slice(), dataJson, entrypoints } };
  } catch (error) {
    return {
      ok: false,
      message: `The archive cannot be read as a Rego bundle: ${errorMessage(error)}.`,
    };
  }
}

function gunzipWithinLimit(packed: Uint8Array): Uint8Array {
  const chunks: Uint8Array[] = [];
  let length = 0;
  const gunzip = new Gunzip((chunk) => {
    chunks.push(chunk);
    length += chunk.length;
    if (length > MAX_UNPACKED_BYTES)
      throw new Error(`it unpacks to over ${MAX_UNPACKED_BYTES / 1e6} MB`);
  });
  for (let offset = 0; offset < packed.length; offset += SLICE_BYTES)
    gunzip.push(
      packed.subarray(offset, offset + SLICE_BYTES),
      offset + SLICE_BYTES >= packed.length,
    );
  const whole = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

function readTarFiles(tar: Uint8Array): Map<string, Uint8Array | undefined> {
  if (!looksLikeBundle(tar)) throw new Error('it is no tar file');
  const items = parseTar(tar, {
    // The parser would loop for ever on a negative size.
    filter({ size }) {
      if (!(size >= 0)) throw new Error('it is damaged');
      return true;
    },
  });
  return new Map(items.map(({ name, data }) => [name.replace(/^\.?\//, ''), data]));
}
