import type { DocumentPassage, TextAttachment } from '../../agent';
import { fingerprint } from '../../formats/fingerprint';
import { errorMessage, InputError, type Result } from '../../formats/result';
import type { ExtractedFile } from '../extract/extract';
import type { PassageIndex, SearchRequest } from '../search/passage-index';
import type { QueryOutcome, TableDatabase, TableInfo } from '../tables/database';
import type { TableReading } from '../tables/table';

type Files = readonly TextAttachment[];

/** The slow work on documents and tables, which runs in a worker. Each method is given the texts, and keeps what it builds of them for a while. */
export interface DocumentEngine {
  extract(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<Result<ExtractedFile[]>>;
  readTable(file: TextAttachment): Promise<Result<TableReading>>;
  listTables(files: Files): Promise<{ tables: TableInfo[]; errors: string[] }>;
  query(files: Files, sql: string): Promise<QueryOutcome>;
  search(documents: Files, request: SearchRequest): Promise<DocumentPassage[]>;
  listUnembedded(
    documents: Files,
    model: string,
    count: number,
  ): Promise<{ from: number; texts: string[] }>;
  addVectors(documents: Files, model: string, from: number, vectors: number[][]): Promise<void>;
}

const KEPT_INDEXES = 4;
const KEPT_DATABASES = 2;

/** Keeps what was built for the latest few sets of files. */
function createCache<T>(
  size: number,
  build: (files: Files) => Promise<T>,
): (files: Files) => Promise<T> {
  const kept = new Map<string, Promise<T>>();
  return (files) => {
    const key = JSON.stringify(
      files.map(({ text, ...rest }) => [rest, text.length, fingerprint(text)]),
    );
    const building = kept.get(key) ?? build(files);
    kept.delete(key);
    kept.set(key, building);
    building.catch(() => kept.delete(key));
    for (const oldKey of [...kept.keys()].slice(0, -size)) kept.delete(oldKey);
    return building;
  };
}

async function catchBadInput<T>(name: string, work: () => Promise<T>): Promise<Result<T>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    const cause =
      error instanceof InputError ? error.message : `It could not be read: ${errorMessage(error)}`;
    return { ok: false, message: `${name}: ${cause}` };
  }
}

/** Every part is loaded when it is first needed. */
export function createDocumentEngine(
  loadSqliteBinary: () => Promise<ArrayBuffer | Uint8Array>,
): DocumentEngine {
  const indexOf = createCache<PassageIndex>(
    KEPT_INDEXES,
    async (documents) => new (await import('../search/passage-index')).PassageIndex(documents),
  );
  const databaseOf = createCache<TableDatabase>(KEPT_DATABASES, async (files) => {
    const { loadSqlite, TableDatabase } = await import('../tables/database');
    return new TableDatabase(await loadSqlite(await loadSqliteBinary()), files);
  });
  return {
    extract: (name, bytes) =>
      catchBadInput(name, async () =>
        (await import('../extract/extract')).extractFile(name, bytes),
      ),
    readTable: (file) =>
      catchBadInput(file.name, async () => {
        const { rows, ...reading } = (await import('../tables/table')).readTable(file);
        return reading;
      }),
    async listTables(files) {
      const { tables, errors } = await databaseOf(files);
      return { tables, errors };
    },
    query: async (files, sql) => (await databaseOf(files)).query(sql),
    search: async (documents, request) => (await indexOf(documents)).search(request),
    listUnembedded: async (documents, model, count) =>
      (await indexOf(documents)).listUnembedded(model, count),
    addVectors: async (documents, ...args) => (await indexOf(documents)).addVectors(...args),
  };
}
