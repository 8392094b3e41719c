import { stripCodeFence } from '../formats/code-fence';
import {
  MAX_INNER_NESTING,
  MAX_NESTING,
  nestsTooDeeply,
  parseJson,
  valueAt,
  type Json,
} from '../formats/json';
import { readJson, tooDeep } from '../formats/read-json';
import { errorMessage, type Result } from '../formats/result';
import { readYaml } from '../formats/yaml';
import { looksLikeBundle } from '../policy/bundle';
import type { Policy } from '../policy/policy';
import { readApsArchive } from './aps/archive';
import { looksLikeAps, policyIdFromPath, readAps, readRegoBundle } from './aps/read';
import { detectArtKind, readArt } from './art';
import { readChats, type ReadChatsOptions } from './chats/read';
import { parseEntries } from './chats/records';
import {
  findOfficeKind,
  isZip,
  readPickedFolder,
  unzip,
  type Archive,
  type PickedFile,
} from './files/archive';
import { identifyJson, identifyOfficeFile, identifyText } from './identify';
import { EMPTY_BUNDLE, type Bundle } from './paddock/bundle';
import { MAX_FILE_BYTES } from './paddock/schema';
import { readProject, readSourceFile, type ProjectOptions } from './project/read';
import { readArchive } from './read-archive';
import { readPaddockFile } from './read-paddock-file';
import {
  combineResults,
  decodeWithCodePage,
  scaleProgress,
  type NamedReadResult,
  type ReadOptions,
  type ReadResult,
} from './read-result';

type NamedBlob = Blob & { name?: string };

const READERS = { readExport, readDefinitionArchive };

/** A longer text is parsed as YAML only if its name says so, because trying would take too long. */
const MAX_GUESSED_YAML_LENGTH = 5_000_000;

/**
 * Reads a Paddock file, which is accepted or refused whole, or another program's file. Nothing in
 * the file is run.
 */
export async function readFile(file: NamedBlob, options: ReadOptions = {}): Promise<ReadResult> {
  if (file.size > MAX_FILE_BYTES) return tooLarge('A file', 'this one is', file.size);
  let bytes: Uint8Array;
  try {
    bytes = new Uint8Array(await file.arrayBuffer());
  } catch (error) {
    return { ok: false, message: `The file could not be read: ${errorMessage(error)}` };
  }
  const { name = '' } = file;
  if (isZip(bytes)) return readZip(bytes, options);
  if (looksLikeBundle(bytes)) return toPolicyBundle(readRegoBundle(bytes, policyIdFromPath(name)));
  const text = decodeWithCodePage(bytes, options);
  if (!text.ok) return text;
  const sourceFile = readSourceFile(name, text.value);
  if (sourceFile) return sourceFile;
  const content = stripCodeFence(text.value);
  return readExport(content, options) ?? readDefinitionFile(content, name);
}

/** Reads several files as one. A file that is refused is left out, with a note. */
export async function readFiles(
  files: NamedBlob[],
  options: ReadOptions = {},
): Promise<ReadResult> {
  if (files.length === 1 && files[0]) return readFile(files[0], options);
  const size = files.reduce((sum, file) => sum + file.size, 0);
  if (size > MAX_FILE_BYTES) return tooLarge('The files of one import', 'these are', size);
  const parts: NamedReadResult[] = [];
  for (const [index, file] of files.entries())
    parts.push([
      file.name ?? '',
      await readFile(file, scaleProgress(options, index, files.length)),
    ]);
  return combineResults(parts);
}

function readZip(bytes: Uint8Array, options: ReadOptions): ReadResult {
  const officeKind = findOfficeKind(bytes);
  if (officeKind) return { ok: false, message: identifyOfficeFile(officeKind) };
  const files = unzip(bytes);
  if (!files.ok) return files;
  return readProjectFiles(files.value) ?? readArchive(files.value, 'ZIP archive', options, READERS);
}

/** Reads a folder as its ZIP would be read. */
export async function readFolder(
  folder: readonly PickedFile[],
  options: ReadOptions = {},
): Promise<ReadResult> {
  const files = await readPickedFolder(folder);
  if (!files.ok) return files;
  return readProjectFiles(files.value) ?? readArchive(files.value, 'folder', options, READERS);
}

/** Reads a folder of tools as source files, or of skills. Returns nothing for any other folder. */
export function readProjectFiles(
  files: Archive,
  options?: ProjectOptions,
): Result<Bundle> | undefined {
  const project = readProject(
    files,
    (text, name) => readExport(text, {}) ?? readDefinitionFile(text, name),
    options,
  );
  // A repository with ART's nested folders of agents may have skills too.
  const art = project?.ok && project.value.agents.length === 0 ? readArt(files) : undefined;
  return project && art?.ok
    ? combineResults([
        ['', art],
        ['', project],
      ])
    : project;
}

/** Reads only a folder's agents, scenarios and policy set. */
export async function readDefinitionFolder(folder: readonly PickedFile[]): Promise<Result<Bundle>> {
  const files = await readPickedFolder(folder);
  const message = 'The folder holds no agent, no scenario and no APS policy set.';
  return files.ok ? (readDefinitionArchive(files.value) ?? { ok: false, message }) : files;
}

function tooLarge(what: string, given: string, bytes: number): Result<never> {
  const message = `${what} may be ${MAX_FILE_BYTES / 1e6} MB at most, and ${given} ${Math.ceil(bytes / 1e6)} MB.`;
  return { ok: false, message };
}

/** Reads a Paddock file or another program's chats. Returns nothing if the text is neither. */
function readExport(text: string, options: ReadChatsOptions): Result<Bundle> | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  const json = /^\s*\{/.test(text) ? readJson(text, 'The file', MAX_NESTING) : undefined;
  if (!json?.ok) return readChats(parseEntries(text), options);
  return valueAt(json.value, ['format']) === 'paddock'
    ? readPaddockFile(json.value)
    : readChats([{ ...json, location: 'The conversation', done: 0 }], options);
}

/** Reads policies, an agent or a scenario, or else says what is wrong with the text. */
function readDefinitionFile(text: string, name: string): Result<Bundle> {
  const json = parseJsonOrYaml(text, name);
  if (!json.ok) {
    const firstLine = /^\{.*\}(?=\s*[\r\n]\{)/.exec(text)?.[0];
    const message = firstLine ? identifyJson(parseJson(firstLine)) : identifyText(text);
    return message ? { ok: false, message } : json;
  }
  // A promptfoo config has `prompts`, as an agent may.
  const isPromptfoo = ['providers', 'tests'].some((key) => valueAt(json.value, [key]));
  if (isPromptfoo) return readPaddockFile(json.value);
  if (looksLikeAps(json.value))
    return nestsTooDeeply(json.value, MAX_INNER_NESTING)
      ? tooDeep('The file', MAX_INNER_NESTING)
      : toPolicyBundle(readAps(json.value, policyIdFromPath(name)));
  return (
    (detectArtKind(json.value) &&
      readArt(new Map([[`${policyIdFromPath(name)}.yaml`, new TextEncoder().encode(text)]]))) ||
    readPaddockFile(json.value)
  );
}

function readDefinitionArchive(files: Archive): Result<Bundle> | undefined {
  const policies = readApsArchive(files);
  return policies ? toPolicyBundle(policies) : readArt(files);
}

function parseJsonOrYaml(text: string, name: string): Result<Json> {
  if (/\.rego$/i.test(name))
    return {
      ok: false,
      message:
        'This is Rego source, which a browser cannot compile. Import the bundle that opa build -t wasm makes of it.',
    };
  const json = readJson(text, 'The file', MAX_NESTING);
  const isYaml =
    /\.ya?ml$/i.test(name) ||
    (text.length < MAX_GUESSED_YAML_LENGTH && /^(- +)?\w+:\s/m.test(text));
  if (json.ok || !isYaml || !text.trim()) return json;
  const yaml = readYaml(text, undefined, MAX_NESTING);
  return yaml.ok
    ? yaml
    : {
        ok: false,
        message: `The file is not valid YAML${yaml.line ? `, on line ${yaml.line}` : ''}: ${yaml.message}`,
      };
}

function toPolicyBundle(policies: Result<Policy[]>): Result<Bundle> {
  return policies.ok
    ? { ok: true, value: { ...EMPTY_BUNDLE, policies: policies.value } }
    : policies;
}
