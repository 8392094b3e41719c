/** The built-in tools for a chat's documents and tables. Their answers are recorded, so a replay needs neither the files nor the engine. */
import {
  QUERY_SQL,
  READ_DOCUMENT,
  refuse,
  SEARCH_DOCUMENTS,
  STOPPED,
  untilAborted,
  type CallScope,
  type Outcome,
  type TextAttachment,
} from '../../agent';
import { isTable } from '../../documents/corpus';
import { SQL_LIMITS } from '../../documents/limits';
import { toTableName } from '../../documents/names';
import { splitIntoPages } from '../../documents/search/passages';
import { describeTables } from '../../documents/tables/describe';
import type { JsonObject } from '../../formats/json';
import { errorMessage } from '../../formats/result';
import type { BuiltInTool } from '../../tools/environment';
import { searchDocuments, type DocumentServices } from './retrieval';

const PASSAGES_PER_SEARCH = 4;
const MAX_NAMED_DOCUMENTS = 20;

const asJson = (value: object): Outcome => ({
  ok: true,
  json: true,
  content: JSON.stringify(value),
});

function recorded(
  work: (args: JsonObject, signal: AbortSignal) => Outcome | Promise<Outcome>,
): BuiltInTool['run'] {
  return (args, scope: CallScope) =>
    scope.recordAnswer(async () => {
      try {
        const outcome = await untilAborted(Promise.resolve(work(args, scope.signal)), scope.signal);
        return outcome ? { ...outcome, outside: true } : STOPPED;
      } catch (error) {
        return refuse('error', errorMessage(error));
      }
    });
}

/** A tool is offered to the model only if it is needed: a document that the model has whole needs no search. Each can always be called. */
export async function createDocumentTools(
  services: DocumentServices,
  files: readonly TextAttachment[],
  withheld: readonly string[],
): Promise<BuiltInTool[]> {
  const tables = files.filter(isTable);
  const documents = files.filter((file) => !isTable(file));
  const names =
    documents
      .slice(0, MAX_NAMED_DOCUMENTS)
      .map(({ name }) => name)
      .join(', ') || 'none';
  const isUnlisted = !documents.some(({ name }) => withheld.includes(name));
  const listed =
    tables.length > 0
      ? await (await services.engine()).listTables(tables)
      : { tables: [], errors: [] };

  return [
    {
      name: SEARCH_DOCUMENTS,
      description: `Search the user's documents (${names}) for other passages than those you were given.`,
      parameters: {
        type: 'object',
        properties: { query: { type: 'string', description: 'Words to look for' } },
        required: ['query'],
      },
      isUnlisted,
      run: recorded(async ({ query }, signal) => {
        const { passages, note } = await searchDocuments(
          services,
          documents,
          { query: query as string, count: PASSAGES_PER_SEARCH },
          signal,
        );
        return asJson({
          passages,
          note: passages.length > 0 ? note : 'Nothing matches. Try other words.',
        });
      }),
    },
    {
      name: READ_DOCUMENT,
      description: "Read one page of one of the user's documents.",
      parameters: {
        type: 'object',
        properties: {
          name: { type: 'string', description: "The file's name" },
          page: { type: 'integer', minimum: 1 },
        },
        required: ['name'],
      },
      isUnlisted,
      run: recorded(({ name, page = 1 }) => {
        const isNamed = (file: TextAttachment): boolean =>
          [file.name, toTableName(file.name)].some(
            (one) => one.toLowerCase() === (name as string).toLowerCase(),
          );
        const document = documents.find((file) => file.name === name) ?? documents.find(isNamed);
        if (!document)
          return refuse('error', `There is no such document. The documents are: ${names}.`);
        const pages = splitIntoPages(document);
        const text = pages[(page as number) - 1];
        if (text === undefined)
          return refuse('error', `${document.name} has only ${pages.length} pages.`);
        return asJson({ document: document.name, page, pages: pages.length, text });
      }),
    },
    {
      name: QUERY_SQL,
      description: [
        "Answer a question about the user's tables with one SQLite SELECT. Use it for every count, sum and average.",
        describeTables(listed.tables),
        ...listed.errors,
      ].join('\n'),
      parameters: {
        type: 'object',
        properties: { sql: { type: 'string', description: 'One SELECT statement' } },
        required: ['sql'],
      },
      isUnlisted: tables.length === 0,
      run: recorded(async ({ sql }) => {
        const result = await (await services.engine()).query(tables, sql as string);
        if (!result.ok) return result;
        const { rows, isCut, notes } = result.value;
        const cut = isCut
          ? [
              `Only the first ${rows.length} rows are given. A result has ${SQL_LIMITS.rows} at most.`,
            ]
          : [];
        return asJson({
          ...(cut.length + notes.length > 0 && { notes: [...cut, ...notes] }),
          rows,
        });
      }),
    },
  ];
}
