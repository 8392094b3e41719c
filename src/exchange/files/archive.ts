import { unzipSync } from 'fflate';
import { errorMessage, type Result } from '../../formats/result';
import { MAX_FILE_BYTES } from '../paddock/schema';

/** The files of a folder or a ZIP, by path, nearest the top first. */
export type Archive = Map<string, Uint8Array>;

/** A ZIP starts with the bytes `PK\3\4`, or with `PK\5\6` if it is empty. */
export const isZip = (bytes: Uint8Array): boolean =>
  bytes[0] === 0x50 &&
  bytes[1] === 0x4b &&
  (bytes[2] === 3 || bytes[2] === 5) &&
  bytes[3] === bytes[2] + 1;

/** ChatGPT starts an uploaded file's name with the id by which messages refer to the file. */
export const parseAssetId = (path: string): string | undefined =>
  /(?:^|\/)(file[-_][a-z\d]+)[^/]*$/i.exec(path)?.[1];

/** No importer reads what is inside these. */
export const IGNORED_FOLDERS = ['__MACOSX', 'node_modules', '.git', '.venv', '__pycache__'];

export const SKILL_FILE = /(^|\/)SKILL\.md$/i;

/** Returns a test of whether any importer could use a file among `paths`. Other files are never unpacked or read. */
function createFilter(paths: readonly string[]): (path: string) => boolean {
  const skillFolders = paths
    .filter((path) => SKILL_FILE.test(path))
    .map((path) => path.replace(/[^/]*$/, ''));
  return (path) => {
    if (path.endsWith('/') || path.split('/').some((part) => IGNORED_FOLDERS.includes(part)))
      return false;
    return skillFolders.some((folder) => path.startsWith(folder)) || hasKnownName(path);
  };
}

function hasKnownName(path: string): boolean {
  if (/\.(jsonl?|ndjson|ya?ml|t?gz|tar|jinja2?|j2|md|txt|m?[jt]s|py)$/i.test(path)) return true;
  const hasNoExtension = /(^|\/)[^./]*$/.test(path);
  return (
    !!parseAssetId(path) &&
    (hasNoExtension || /\.(png|jpe?g|webp|gif|dat|[ct]sv|log|xml|html|py|[jt]s)$/i.test(path))
  );
}

export function unzip(bytes: Uint8Array): Result<Archive> {
  let remainingBytes = MAX_FILE_BYTES;
  try {
    const isWanted = createFilter(listZipNames(bytes));
    const unpacked = unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        if (!isWanted(name)) return false;
        remainingBytes -= Math.max(size, originalSize);
        if (remainingBytes < 0) throw new Error(`it unpacks to over ${MAX_FILE_BYTES / 1e6} MB`);
        return true;
      },
    });
    return { ok: true, value: buildArchive(Object.entries(unpacked)) };
  } catch (error) {
    return { ok: false, message: `The ZIP archive cannot be read: ${errorMessage(error)}.` };
  }
}

/** Throws if the ZIP is damaged. */
function listZipNames(zip: Uint8Array): string[] {
  const names: string[] = [];
  unzipSync(zip, {
    filter({ name }) {
      names.push(name);
      return false;
    },
  });
  return names;
}

/** Office files are ZIPs too, each with its content in a folder of this name. */
export function findOfficeKind(zip: Uint8Array): 'xl' | 'word' | 'ppt' | undefined {
  let names: Set<string>;
  try {
    names = new Set(listZipNames(zip));
  } catch {
    return undefined;
  }
  if (names.has('xl/workbook.xml')) return 'xl';
  if (names.has('word/document.xml')) return 'word';
  return names.has('ppt/presentation.xml') ? 'ppt' : undefined;
}

/** A file in a folder that the user has picked. */
export type PickedFile = Blob & { webkitRelativePath: string };

export async function readPickedFolder(folder: readonly PickedFile[]): Promise<Result<Archive>> {
  const isWanted = createFilter(folder.map((file) => file.webkitRelativePath));
  const files = folder.filter((file) => isWanted(file.webkitRelativePath));
  if (files.reduce((sum, { size }) => sum + size, 0) > MAX_FILE_BYTES)
    return {
      ok: false,
      message: `The folder holds over ${MAX_FILE_BYTES / 1e6} MB of settings and text.`,
    };
  try {
    const read = files.map(async (file): Promise<[string, Uint8Array]> => [
      file.webkitRelativePath,
      new Uint8Array(await file.arrayBuffer()),
    ]);
    return { ok: true, value: buildArchive(await Promise.all(read)) };
  } catch (error) {
    return { ok: false, message: `The folder could not be read: ${errorMessage(error)}` };
  }
}

function buildArchive(named: [string, Uint8Array][]): Archive {
  const files = named.map(([name, data]) => [normalizePath(name), data] as const);
  const countDepth = (path: string): number => path.split('/').length;
  return new Map(files.sort(([a], [b]) => countDepth(a) - countDepth(b) || (a < b ? -1 : 1)));
}

/** Resolves `relativePath` against the folder of the file at `path`. */
export const resolveSibling = (path: string, relativePath: string): string =>
  normalizePath(`${path}/../${relativePath}`);

function normalizePath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === '..') parts.pop();
    else if (part && part !== '.') parts.push(part);
  }
  return parts.join('/');
}
