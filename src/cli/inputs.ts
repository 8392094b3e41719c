import { createReadStream, openAsBlob } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { DEFINITION_KINDS } from '../agent';
import type { PickedFile } from '../exchange/files/archive';
import type { Bundle } from '../exchange/paddock/bundle';
import { readDefinitionFolder, readFile, readFolder } from '../exchange/read';
import { errorMessage } from '../formats/result';
import { decodeText } from '../formats/text-encoding';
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

const FILE_ERRORS: Partial<Record<string, string>> = {
  ENOENT: 'There is no such file.',
  EACCES: 'You do not have permission to read this file.',
};

async function statInput(name: string): ReturnType<typeof stat> {
  return stat(name).catch((error: unknown) => {
    throw new CommandError(
      2,
      `${name}: ${FILE_ERRORS[(error as { code?: string }).code ?? ''] ?? errorMessage(error)}`,
    );
  });
}

export const isFolder = async (name: string): Promise<boolean> =>
  name !== '-' && (await statInput(name)).isDirectory();

/** Opens a file that the user has named. The name `-` stands for standard input. */
export async function openFile(name: string): Promise<File> {
  if (name === '-') return new File([new Uint8Array(await buffer(process.stdin))], 'input');
  const stats = await statInput(name);
  if (stats.isDirectory()) throw new CommandError(2, `${name} is a folder. Name a file.`);
  const content = stats.isFile()
    ? await openAsBlob(name)
    : new Uint8Array(await buffer(createReadStream(name)));
  return new File([content], path.basename(name));
}

/** Reads a file as text. `source` names the file in an error message. */
export async function readText(name: string, source?: string): Promise<string> {
  const file = await openFile(name);
  return unwrapInput(decodeText(new Uint8Array(await file.arrayBuffer())), source);
}

function reportNotes(name: string, bundle: Bundle): Bundle {
  for (const note of bundle.notes ?? []) printNotice(`${name}: ${note}`);
  return bundle;
}

async function openFolder(name: string): Promise<PickedFile[]> {
  const names = (await readdir(name, { recursive: true })).sort();
  const files = [];
  for (const relativePath of names) {
    const fullPath = path.join(name, relativePath);
    if ((await stat(fullPath).catch(() => undefined))?.isFile())
      files.push(
        Object.assign(await openAsBlob(fullPath), {
          webkitRelativePath: `${path.basename(path.resolve(name))}/${relativePath}`,
        }),
      );
  }
  return files;
}

/** Loads an unzipped export of chats, as its ZIP would be read. Returns nothing for any other file or folder. */
export async function loadExportFolder(name: string): Promise<Bundle[] | undefined> {
  const read = (await isFolder(name)) && (await readFolder(await openFolder(name)));
  return read && read.ok && read.value.conversations.length > 0
    ? [reportNotes(name, read.value)]
    : undefined;
}

/**
 * Loads a file or a folder. A folder of ART or APS files becomes one bundle, and each Paddock file
 * at its top level another. In any other folder, each file at the top level is read by itself.
 */
export async function loadBundles(name: string): Promise<Bundle[]> {
  if (!(await isFolder(name)))
    return [reportNotes(name, unwrapInput(await readFile(await openFile(name)), name))];
  const names = (await readdir(name)).sort();
  const folderBundle = await readDefinitionFolder(await openFolder(name));
  const separateFiles = names.filter((relativePath) =>
    (folderBundle.ok ? /\.paddock\.json$/i : /\.(json|ya?ml|t?gz)$/i).test(relativePath),
  );
  if (separateFiles.length === 0) return [reportNotes(name, unwrapInput(folderBundle, name))];
  const bundles = folderBundle.ok ? [reportNotes(name, folderBundle.value)] : [];
  for (const relativePath of separateFiles)
    bundles.push(...(await loadBundles(path.join(name, relativePath))));
  return bundles;
}

/**
 * Builds a library in which everything is enabled. If two definitions share a name the later one
 * is kept, except that all policies are kept.
 */
export async function loadLibrary(names: readonly string[]): Promise<Library> {
  const bundles: Bundle[] = [];
  for (const name of names) {
    const loaded = await loadBundles(name);
    if (loaded.every((bundle) => DEFINITION_KINDS.every((kind) => bundle[kind].length === 0)))
      throw new CommandError(2, `${name} holds no tool, policy or agent.`);
    bundles.push(...loaded);
  }
  return buildLibrary((kind) => {
    const all = bundles.flatMap((bundle): Definition[] => bundle[kind]);
    const kept =
      kind === 'policies'
        ? all
        : [
            ...new Map(
              all.map((definition) => [definitionName(definition, kind), definition]),
            ).values(),
          ];
    return kept.map((definition, order): Entry<Definition> => ({
      key: `${kind} ${order}`,
      enabled: true,
      order,
      definition,
    }));
  });
}
