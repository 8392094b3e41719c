import { createReadStream, openAsBlob } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { DEFINITION_KINDS } from '../agent';
import {
  IGNORED_FOLDERS,
  readPickedFolder,
  type Archive,
  type PickedFile,
} from '../exchange/files/archive';
import type { Bundle } from '../exchange/paddock/bundle';
import { readDefinitionFolder, readFile, readFolder, readProjectFiles } from '../exchange/read';
import { errorMessage } from '../formats/result';
import { decodeText } from '../formats/text-encoding';
import type { Tool } from '../tools/tool';
import {
  buildLibrary,
  definitionName,
  type Definition,
  type Entry,
  type Library,
} from '../workbench/library/library';
import { bundleTool } from './bundle-tool';
import { CommandError, unwrapInput, type Flag } from './command';
import { printNotice } from './output';

export const WITH_FLAG = {
  placeholder: 'PATH',
  multiple: true,
  help: 'A file or folder of tools, skills, policies and agents',
} as const satisfies Flag;

export const MCP_FLAG = {
  placeholder: 'FILE',
  multiple: true,
  help: 'A file of MCP servers, as Claude Desktop, Cursor, LM Studio and VS Code keep it',
} as const satisfies Flag;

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

/** The files in a folder at any depth, relative to it. A link to a folder is followed once. */
export async function listFiles(folder: string, visited = new Set<string>()): Promise<string[]> {
  const real = await realpath(folder);
  if (visited.has(real)) return [];
  visited.add(real);
  const files: string[] = [];
  for (const name of (await readdir(folder)).sort()) {
    const stats = await stat(path.join(folder, name)).catch(() => undefined);
    if (stats?.isFile()) files.push(name);
    if (!stats?.isDirectory() || IGNORED_FOLDERS.includes(name)) continue;
    for (const inner of await listFiles(path.join(folder, name), visited))
      files.push(`${name}/${inner}`);
  }
  return files;
}

async function openFolder(name: string): Promise<PickedFile[]> {
  const top = path.basename(path.resolve(name));
  const open = async (file: string): Promise<PickedFile> =>
    Object.assign(await openAsBlob(path.join(name, file)), {
      webkitRelativePath: `${top}/${file}`,
    });
  return Promise.all((await listFiles(name)).map(open));
}

/** Is told of each file that a tool imports. */
type OnImport = (file: string) => void;

/** Loads source files, and bundles the tools that import others. `folder` is where the files are. Returns nothing if they hold no tool and no skill. */
async function loadProject(
  folder: string,
  files: Archive,
  onImport?: OnImport,
): Promise<Bundle | undefined> {
  const importers = new Map<Tool, string>();
  const read = readProjectFiles(files, {
    onImports: (tool, file) => importers.set(tool, path.join(folder, file)),
  });
  if (!read) return undefined;
  const bundle = unwrapInput(read, folder);
  const tools: Tool[] = [];
  for (const tool of bundle.tools) {
    const file = importers.get(tool);
    const bundled = file === undefined ? undefined : unwrapInput(await bundleTool(file), file);
    for (const input of bundled?.inputs ?? []) onImport?.(input);
    tools.push({ ...tool, source: bundled?.source ?? tool.source });
  }
  return reportNotes(folder, { ...bundle, tools });
}

/** Loads an unzipped export of chats, as its ZIP would be read. Returns nothing for any other file or folder. */
export async function loadExportFolder(name: string): Promise<Bundle[] | undefined> {
  const read = (await isFolder(name)) && (await readFolder(await openFolder(name)));
  return read && read.ok && read.value.conversations.length > 0
    ? [reportNotes(name, read.value)]
    : undefined;
}

/**
 * Loads a file or a folder. A folder with source files or skills becomes one bundle. So does a folder
 * of ART or APS files, and each Paddock file at its top level another. In any other folder, each file
 * at the top level is read by itself.
 */
export async function loadBundles(name: string, onImport?: OnImport): Promise<Bundle[]> {
  if (!(await isFolder(name))) {
    const file = await openFile(name);
    const source =
      /\.m?[jt]s$/.test(name) && new Map([[file.name, new Uint8Array(await file.arrayBuffer())]]);
    const tool = source && (await loadProject(path.dirname(name), source, onImport));
    return [tool || reportNotes(name, unwrapInput(await readFile(file), name))];
  }
  const picked = await openFolder(name);
  const project = await loadProject(
    name,
    unwrapInput(await readPickedFolder(picked), name),
    onImport,
  );
  if (project) return [project];
  const names = (await readdir(name)).sort();
  const folderBundle = await readDefinitionFolder(picked);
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
export async function loadLibrary(names: readonly string[], onImport?: OnImport): Promise<Library> {
  const bundles: Bundle[] = [];
  for (const name of names) {
    const loaded = await loadBundles(name, onImport);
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
