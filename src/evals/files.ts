import { isZip, unzip } from '../exchange/archive';
import { isJsonObject, MAX_NESTING, nestsTooDeeply, type JsonObject } from '../formats/json';
import { readJson, tooDeep } from '../formats/read-json';
import type { Result } from '../formats/result';
import { decodeText } from '../formats/text-encoding';
import { looksLikeBfcl, readBfcl } from './bfcl/read';
import { readDataset } from './dataset';
import { LOAD_FORMAT, readLoadReport, type LoadReport } from './load/report';
import { readResults, RUN_FORMAT, type EvalResults } from './run-file';

const MAX_BYTES = 500_000_000;
/** YAML is read on the page's own thread, and again at each edit. */
const MAX_DATASET_LENGTH = 10_000_000;

export interface DatasetSource {
  name: string;
  text: string;
}

/** What some files hold for the Evals screen. */
export interface EvalFiles {
  datasets: DatasetSource[];
  results: EvalResults[];
  loads: LoadReport[];
  /** Why a file was left out. */
  errors: string[];
}

const baseOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
const stemOf = (path: string): string => baseOf(path).replace(/\.[^.]*$/, '');

/** In a folder or a ZIP, only these are tried. */
export const isEvalFileName = (path: string): boolean =>
  /\.(jsonl?|ya?ml)$/i.test(path) && !/_schema\.json$/.test(path);

async function contentsOf(file: File): Promise<[string, Result<string>][]> {
  if (file.size > MAX_BYTES)
    return [[file.name, { ok: false, message: `A file may be ${MAX_BYTES / 1e6} MB at most.` }]];
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (!isZip(bytes)) return [[file.name, decodeText(bytes)]];
  const archive = unzip(bytes);
  if (!archive.ok) return [[file.name, archive]];
  return [...archive.value].flatMap(([path, inner]): [string, Result<string>][] =>
    isEvalFileName(path) ? [[path, decodeText(inner)]] : [],
  );
}

function sheetOf(path: string, text: string): Result<DatasetSource> {
  if (text.length > MAX_DATASET_LENGTH)
    return { ok: false, message: `A dataset may be ${MAX_DATASET_LENGTH / 1e6} MB at most.` };
  const read = readDataset(text);
  if (!read.ok)
    return { ok: false, message: `${read.line ? `Line ${read.line}: ` : ''}${read.message}` };
  return { ok: true, value: { name: read.value.name || stemOf(path), text } };
}

/** At any depth, so that a report that is too deep is not taken for a dataset. */
function objectIn(text: string): JsonObject {
  const json = readJson(text, 'The file', Infinity);
  return json.ok && isJsonObject(json.value) ? json.value : {};
}

function ofVersion1<T>(file: JsonObject, read: (file: JsonObject) => Result<T>): Result<T> {
  if (nestsTooDeeply(file, MAX_NESTING)) return tooDeep('The file', MAX_NESTING);
  if (file.version === 1) return read(file);
  return {
    ok: false,
    message: `The file is of version ${JSON.stringify(file.version)}, and this Paddock reads version 1. Update Paddock.`,
  };
}

/** Reads datasets, BFCL's files, and the results of evals and load tests. One that is refused is left out alone. */
export async function readEvalFiles(files: readonly File[]): Promise<EvalFiles> {
  const holdings: EvalFiles = { datasets: [], results: [], loads: [], errors: [] };
  function keep<T>(list: T[], path: string, read: Result<T>): void {
    if (read.ok) list.push(read.value);
    else holdings.errors.push(`${path}: ${read.message}`);
  }

  const bfcl: [string, string][] = [];
  for (const [path, text] of (await Promise.all(files.map(contentsOf))).flat()) {
    const own = text.ok ? objectIn(text.value) : {};
    if (!text.ok) keep([], path, text);
    else if (own.format === RUN_FORMAT) keep(holdings.results, path, ofVersion1(own, readResults));
    else if (own.format === LOAD_FORMAT)
      keep(holdings.loads, path, ofVersion1(own, readLoadReport));
    else if (looksLikeBfcl(text.value)) bfcl.push([path, text.value]);
    else keep(holdings.datasets, path, sheetOf(path, text.value));
  }
  if (bfcl[0]) {
    const name = new Set(bfcl.map(([path]) => baseOf(path))).size > 1 ? 'BFCL' : stemOf(bfcl[0][0]);
    const text = readBfcl(name, bfcl);
    keep(holdings.datasets, name, text.ok ? sheetOf(name, text.value) : text);
  }
  return holdings;
}
