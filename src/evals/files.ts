import { findOfficeKind, isZip, unzip } from '../exchange/files/archive';
import { stripCodeFence } from '../formats/code-fence';
import { isJsonObject, MAX_NESTING, nestsTooDeeply, type JsonObject } from '../formats/json';
import { readJson, tooDeep } from '../formats/read-json';
import type { Result } from '../formats/result';
import { decodeText } from '../formats/text-encoding';
import { readDataset, writeDataset } from './dataset';
import { convertText } from './foreign/convert';
import type { ConvertedCases } from './foreign/converted';
import { convertWorkbook } from './foreign/tables';
import { LOAD_FORMAT, readLoadReport, type LoadReport } from './load/report';
import { looksLikeBfcl, readBfcl } from './read-bfcl';
import { readResults, RUN_FORMAT, type EvalResults } from './run-file';

const MAX_BYTES = 500_000_000;
/** YAML is read on the page's own thread, and again at each edit. */
const MAX_DATASET_LENGTH = 10_000_000;

export interface DatasetSource {
  name: string;
  text: string;
}

/** The datasets, eval results and load reports that were found in a set of files. */
export interface EvalFiles {
  datasets: DatasetSource[];
  results: EvalResults[];
  loads: LoadReport[];
  /** One message for each file that could not be read. */
  errors: string[];
  /** How each file of another format was understood. */
  notes: string[];
}

const fileName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
const fileNameWithoutExtension = (path: string): string => fileName(path).replace(/\.[^.]*$/, '');

/** Whether a file inside a folder or a ZIP should be read. */
export const isEvalFileName = (path: string): boolean =>
  /\.(jsonl?|ya?ml)$/i.test(path) && !/_schema\.json$/.test(path);

/** A workbook has no text, so its cases are read at once. */
type FileContent = [path: string, content: Result<string | ConvertedCases>];

async function readContents(file: File): Promise<FileContent[]> {
  if (file.size > MAX_BYTES)
    return [[file.name, { ok: false, message: `A file may be ${MAX_BYTES / 1e6} MB at most.` }]];
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (!isZip(bytes)) return [[file.name, decodeText(bytes)]];
  if (findOfficeKind(bytes) === 'xl') return [[file.name, await convertWorkbook(bytes)]];
  const archive = unzip(bytes);
  if (!archive.ok) return [[file.name, archive]];
  return [...archive.value].flatMap(([path, content]): FileContent[] =>
    isEvalFileName(path) ? [[path, decodeText(content)]] : [],
  );
}

function readDatasetSource(path: string, text: string): Result<DatasetSource> {
  if (text.length > MAX_DATASET_LENGTH)
    return { ok: false, message: `A dataset may be ${MAX_DATASET_LENGTH / 1e6} MB at most.` };
  const read = readDataset(text);
  if (!read.ok)
    return { ok: false, message: `${read.line ? `Line ${read.line}: ` : ''}${read.message}` };
  return { ok: true, value: { name: read.value.name || fileNameWithoutExtension(path), text } };
}

/** The notes stay with the dataset, as comments at its top. */
function writeConverted({ name, cases, notes }: ConvertedCases): string {
  const comments = notes.map((note) => `# ${note.replace(/[\s\p{Cc}]+/gu, ' ')}\n`);
  return comments.join('') + writeDataset(name, cases);
}

/** Sets no limit on nesting, so that a report that nests too deeply is not mistaken for a dataset. */
function parseObjectOrEmpty(text: string): JsonObject {
  const json = readJson(text, 'The file', Infinity);
  return json.ok && isJsonObject(json.value) ? json.value : {};
}

function readVersion1<T>(file: JsonObject, read: (file: JsonObject) => Result<T>): Result<T> {
  if (nestsTooDeeply(file, MAX_NESTING)) return tooDeep('The file', MAX_NESTING);
  if (file.version === 1) return read(file);
  return {
    ok: false,
    message: `The file is of version ${JSON.stringify(file.version)}, and this Paddock reads version 1. Update Paddock.`,
  };
}

/**
 * Reads datasets, BFCL files, and the results of evals and load tests. An invalid file does not
 * affect the others.
 */
export async function readEvalFiles(files: readonly File[]): Promise<EvalFiles> {
  const contents: EvalFiles = { datasets: [], results: [], loads: [], errors: [], notes: [] };
  function collect<T>(list: T[], path: string, read: Result<T>): void {
    if (read.ok) list.push(read.value);
    else contents.errors.push(`${path}: ${read.message}`);
  }

  function collectConverted(path: string, read: Result<ConvertedCases>): void {
    if (read.ok) contents.notes.push(...read.value.notes.map((note) => `${path}: ${note}`));
    collect(
      contents.datasets,
      path,
      read.ok ? readDatasetSource(path, writeConverted(read.value)) : read,
    );
  }

  const bfcl: [string, string][] = [];
  function collectText(path: string, text: string): void {
    const json = parseObjectOrEmpty(text);
    if (json.format === RUN_FORMAT)
      collect(contents.results, path, readVersion1(json, readResults));
    else if (json.format === LOAD_FORMAT)
      collect(contents.loads, path, readVersion1(json, readLoadReport));
    else if (looksLikeBfcl(text)) bfcl.push([path, text]);
    else {
      const dataset = readDatasetSource(path, text);
      const converted = !dataset.ok && text.length <= MAX_DATASET_LENGTH && convertText(path, text);
      if (converted) collectConverted(path, converted);
      else collect(contents.datasets, path, dataset);
    }
  }

  for (const [path, content] of (await Promise.all(files.map(readContents))).flat()) {
    if (!content.ok) collect([], path, content);
    else if (typeof content.value === 'string') collectText(path, stripCodeFence(content.value));
    else collectConverted(path, { ok: true, value: content.value });
  }
  if (bfcl[0]) {
    const name =
      new Set(bfcl.map(([path]) => fileName(path))).size > 1
        ? 'BFCL'
        : fileNameWithoutExtension(bfcl[0][0]);
    const text = readBfcl(name, bfcl);
    collect(contents.datasets, name, text.ok ? readDatasetSource(name, text.value) : text);
  }
  return contents;
}
