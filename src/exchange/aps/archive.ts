import type { Result } from '../../formats/result';
import { decodeText } from '../../formats/text-encoding';
import { readYaml } from '../../formats/yaml';
import type { Policy } from '../../policy/policy';
import { resolveSibling, type Archive } from '../files/archive';
import { policyIdFromPath, readAps } from './read';

/** Reads the policy set nearest the top of an archive, if there is one, with the files that it names. */
export function readApsArchive(files: Archive): Result<Policy[]> | undefined {
  for (const [path, data] of files) {
    const text = /\.(json|ya?ml)$/i.test(path) ? decodeText(data) : undefined;
    if (!text?.ok || !/(^|")(policy_set|aps_version)"?:/m.test(text.value)) continue;
    const read = readYaml(text.value);
    return read.ok
      ? readAps(read.value, policyIdFromPath(path), (relativePath) =>
          files.get(resolveSibling(path, relativePath)),
        )
      : { ok: false, message: `${path}: ${read.message}` };
  }
  return undefined;
}
