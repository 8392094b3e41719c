import { unzipSync } from 'fflate';
import { isJsonObject } from '../../agent/json';
import { messageOf, type Result } from '../../agent/result';
import { decodeText } from '../../agent/text';
import type { Policy } from '../../policy/policy';
import { readYaml } from '../../policy/yaml';
import { readAps, stemOf } from './read';

const MAX_UNPACKED_BYTES = 100_000_000;

export const isZip = (bytes: Uint8Array): boolean =>
  bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;

/** Reads a ZIP that holds a policy set, and the files that it names. The set nearest the top counts. */
export function readApsArchive(bytes: Uint8Array): Result<Policy[]> {
  let room = MAX_UNPACKED_BYTES;
  let files: Map<string, Uint8Array>;
  try {
    const unpacked = unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (!/\.(json|ya?ml|t?gz|tar)$/i.test(name) || name.startsWith('__MACOSX/')) return false;
        if ((room -= originalSize) < 0)
          throw new Error(`it unpacks to over ${MAX_UNPACKED_BYTES / 1e6} MB`);
        return true;
      },
    });
    files = new Map(Object.entries(unpacked).map(([name, data]) => [resolve(name), data]));
  } catch (error) {
    return { ok: false, message: `The ZIP archive cannot be read: ${messageOf(error)}.` };
  }

  const depthOf = (path: string): number => path.split('/').length;
  for (const [path, data] of [...files].sort(([a], [b]) => depthOf(a) - depthOf(b))) {
    const text = decodeText(data);
    const read =
      text.ok && /policy_set|aps_version/.test(text.value) ? readYaml(text.value) : undefined;
    if (read?.ok === false) return { ok: false, message: `${path}: ${read.message}` };
    if (read && isJsonObject(read.value))
      return readAps(read.value, stemOf(path), (named) =>
        files.get(resolve(`${path}/../${named}`)),
      );
  }
  return { ok: false, message: 'The file is a ZIP archive with no APS policy set in it.' };
}

function resolve(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === '..') parts.pop();
    else if (part && part !== '.') parts.push(part);
  }
  return parts.join('/');
}
