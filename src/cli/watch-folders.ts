import { stat } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { EMPTY_BUNDLE } from '../exchange/paddock/bundle';
import { writeFile } from '../exchange/paddock/write';
import { fingerprint } from '../formats/fingerprint';
import { errorMessage } from '../formats/result';
import type { WatchedFolder } from '../tools/mcp/bridge-protocol';
import { DEFINITION_KINDS } from '../agent';
import { isFolder, listFiles, loadLibrary } from './inputs';
import { printNotice } from './output';

/** The files are polled, because `fs.watch` misses some editors' saves, and would watch all of `node_modules`. */
const POLL_MS = 400;

/** Reports the definitions in some files and folders, now and after each change. Throws if they cannot be read at first. */
export async function watchFolders(
  names: readonly string[],
  onChange: (folder: WatchedFolder) => void,
): Promise<void> {
  const paths = names.map((name) => path.resolve(name));
  const identity = {
    id: fingerprint(paths.join('\n')),
    name: paths.map((one) => path.basename(one)).join(', '),
  };
  /** A tool may import files from outside its folder. */
  const imported = new Set<string>();

  async function read(): Promise<WatchedFolder> {
    const library = await loadLibrary(names, (file) => imported.add(file));
    const lists = DEFINITION_KINDS.map(
      (kind) => [kind, library[kind].map(({ definition }) => definition)] as const,
    );
    return {
      ...identity,
      contents: { ok: true, value: writeFile({ ...EMPTY_BUNDLE, ...Object.fromEntries(lists) }) },
    };
  }

  async function describeFiles(): Promise<string> {
    const listOwn = async (name: string): Promise<string[]> =>
      (await isFolder(name))
        ? (await listFiles(name)).map((file) => path.join(name, file))
        : [name];
    const own = await Promise.all(paths.map((name) => listOwn(name).catch(() => [])));
    const describe = (file: string): Promise<string> =>
      stat(file).then(
        ({ mtimeMs, size }) => `${file} ${mtimeMs} ${size}`,
        () => file,
      );
    return (await Promise.all([...new Set([...own.flat(), ...imported])].map(describe))).join('\n');
  }

  let known = await describeFiles();
  onChange(await read());
  async function poll(): Promise<never> {
    for (;;) {
      await delay(POLL_MS, undefined, { ref: false });
      const current = await describeFiles();
      if (current === known) continue;
      known = current;
      const folder = await read().catch((error: unknown): WatchedFolder => {
        printNotice(errorMessage(error));
        return { ...identity, contents: { ok: false, message: errorMessage(error) } };
      });
      onChange(folder);
    }
  }
  void poll();
}
