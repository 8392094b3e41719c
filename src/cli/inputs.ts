import { createReadStream, openAsBlob } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { DEFINITION_KINDS } from '../agent';
import type { Bundle } from '../exchange/bundle';
import { readFile, readFolder } from '../exchange/read';
import { errorMessage } from '../formats/result';
import {
  buildLibrary,
  definitionName,
  type Definition,
  type Entry,
  type Library,
} from '../workbench/library/library';
import { CommandError, unwrapInput, type Flag } from './command';
import { printNotice } from './output';

export const WITH_FLAG = {
  placeholder: 'PATH',
  multiple: true,
  help: 'A file or folder of tools, policies and agents',
} satisfies Flag;

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'There is no such file.',
  EACCES: 'It may not be read.',
};

async function statOf(name: string): ReturnType<typeof stat> {
  return stat(name).catch((error: unknown) => {
    throw new CommandError(
      2,
      `${name}: ${REASONS[(error as { code?: string }).code ?? ''] ?? errorMessage(error)}`,
    );
  });
}

export const isFolder = async (name: string): Promise<boolean> =>
  name !== '-' && (await statOf(name)).isDirectory();

/** `-` is standard input. */
export async function openFile(name: string): Promise<File> {
  if (name === '-') return new File([new Uint8Array(await buffer(process.stdin))], 'input');
  const stats = await statOf(name);
  if (stats.isDirectory()) throw new CommandError(2, `${name} is a folder, and a file is needed.`);
  const content = stats.isFile()
    ? await openAsBlob(name)
    : new Uint8Array(await buffer(createReadStream(name)));
  return new File([content], path.basename(name));
}

function noted(name: string, bundle: Bundle): Bundle {
  for (const note of bundle.notes ?? []) printNotice(`${name}: ${note}`);
  return bundle;
}

/** A folder is one set of ART or APS files, with any Paddock files at its top. Or else each file at its top is read by itself. */
export async function loadBundles(name: string): Promise<Bundle[]> {
  if (!(await isFolder(name)))
    return [noted(name, unwrapInput(await readFile(await openFile(name)), name))];
  const names = (await readdir(name, { recursive: true })).sort();
  const picked = [];
  for (const inner of names) {
    const whole = path.join(name, inner);
    if ((await stat(whole).catch(() => undefined))?.isFile())
      picked.push(
        Object.assign(await openAsBlob(whole), {
          webkitRelativePath: `${path.basename(path.resolve(name))}/${inner}`,
        }),
      );
  }
  const set = await readFolder(picked);
  const alone = names.filter(
    (inner) =>
      !inner.includes(path.sep) &&
      (set.ok ? /\.paddock\.json$/i : /\.(json|ya?ml|t?gz)$/i).test(inner),
  );
  if (alone.length === 0) return [noted(name, unwrapInput(set, name))];
  const bundles = set.ok ? [noted(name, set.value)] : [];
  for (const inner of alone) bundles.push(...(await loadBundles(path.join(name, inner))));
  return bundles;
}

/** All of it switched on. Of namesakes other than policies, the later counts. */
export async function loadLibrary(names: readonly string[]): Promise<Library> {
  const bundles: Bundle[] = [];
  for (const name of names) {
    const read = await loadBundles(name);
    if (read.every((bundle) => DEFINITION_KINDS.every((kind) => bundle[kind].length === 0)))
      throw new CommandError(2, `${name} holds no tool, policy or agent.`);
    bundles.push(...read);
  }
  return buildLibrary((kind) => {
    const all = bundles.flatMap((bundle): Definition[] => bundle[kind]);
    const kept =
      kind === 'policies'
        ? all
        : [...new Map(all.map((one) => [definitionName(one, kind), one])).values()];
    return kept.map((definition, order): Entry<Definition> => ({
      key: `${kind} ${order}`,
      enabled: true,
      order,
      definition,
    }));
  });
}
