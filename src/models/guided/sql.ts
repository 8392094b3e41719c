/** A query is written, and not copied from the conversation as other arguments are, so it has a question of its own. */
import { QUERY_SQL, type Chunk, type ToolCallRequest, type ToolSpec } from '../../agent';
import { isJsonObject, parseJson, valueAt, type Json } from '../../formats/json';
import { findKeywords, sharesKeyword } from '../../formats/keywords';
import type { Asker } from './asker';
import type { PastCall, Transcript } from './transcript';

const MAX_QUERIES = 3;

const SCHEMA = { type: 'object', properties: { sql: { type: 'string' } }, required: ['sql'] };

/** A small model mixes up counting rows, adding up units and adding up money, so each has an example. */
const EXAMPLES = `Examples, with another table: shoeings(number, day, horse, farrier, shoes, price), which has a row for each shoeing.
"How many shoeings did Bess have?" SELECT COUNT(*) FROM shoeings WHERE horse = 'Bess'
"How many shoes did Ann fit on Star?" SELECT SUM(shoes) FROM shoeings WHERE farrier = 'Ann' AND horse = 'Star'
"How much have we paid Ann?" SELECT SUM(price) FROM shoeings WHERE farrier = 'Ann'
"What were the costs in May?" SELECT SUM(price) FROM shoeings WHERE strftime('%m', day) = '05'
"Which farrier comes most often?" SELECT farrier, COUNT(*) FROM shoeings GROUP BY farrier ORDER BY 2 DESC LIMIT 1
"Which horse cost the least?" SELECT horse, SUM(price) FROM shoeings GROUP BY horse ORDER BY 2 ASC LIMIT 1
"Who did shoeing 17?" SELECT farrier FROM shoeings WHERE number = '17'`;

type Query = { calls: ToolCallRequest[] };

/** Asks for a corrected query if the latest call was a query with an error. */
export async function* correctQuery(
  asker: Asker,
  transcript: Transcript,
  tools: readonly ToolSpec[],
): AsyncGenerator<Chunk, Query | undefined> {
  const tool = tools.find(({ name }) => name === QUERY_SQL);
  const last = transcript.turnCalls.at(-1);
  if (!tool || last?.name !== QUERY_SQL || last.failure !== 'error') return undefined;
  return yield* writeQuery(asker, transcript, tool);
}

/** Asks for a query, or for a corrected one after an error. Gives nothing if another try would not help. */
export async function* writeQuery(
  asker: Asker,
  transcript: Transcript,
  tool: ToolSpec,
): AsyncGenerator<Chunk, Query | undefined> {
  const earlier = transcript.turnCalls.filter(({ name }) => name === QUERY_SQL);
  const last = earlier.at(-1);
  if (last && (last.failure !== 'error' || earlier.length >= MAX_QUERIES)) return undefined;

  // The table is repeated after the examples, because a small model would otherwise use their columns.
  const task = `The user's own table: ${listColumns(tool)}\nWrite one SQLite SELECT on that table, in JSON, for: ${JSON.stringify(transcript.ownWords)}`;
  async function* ask(text: string): AsyncGenerator<Chunk, string> {
    const { sql } = yield* asker.ask({ text, schema: SCHEMA });
    return typeof sql === 'string' ? sql : '';
  }
  const first = yield* ask(`${last ? 'The last query failed.' : EXAMPLES}\n${task}`);
  const doubt = findDoubt(first, tool, transcript);
  const sql = doubt ? yield* ask(`${task}\nThis is wrong: ${first}\n${doubt} Correct it.`) : first;
  if (!sql || earlier.some((call) => call.arguments.sql === sql)) return undefined;
  return { calls: [{ name: QUERY_SQL, arguments: { sql } }] };
}

/** As in `sales("Day", "Amount")`, from the statements in the tool's description. */
function listColumns({ description }: ToolSpec): string {
  const tables = [...description.matchAll(/^CREATE TABLE (\S+) ([^]*?)^\);/gm)];
  return tables
    .map(
      ([, name, body = '']) =>
        `${name}(${body.match(/(?<=^ {2})".*"(?= (REAL|TEXT),)/gm)?.join(', ')})`,
    )
    .join(' ');
}

/** Finds the mistakes after which a query runs, and gives a wrong number that looks right. */
function findDoubt(sql: string, { description }: ToolSpec, transcript: Transcript): string {
  const { userTexts, answerTexts, systemTexts, ownWords } = transcript;
  const said = [...systemTexts, ...userTexts, ...answerTexts].join(' ');
  const invented = [...sql.matchAll(/(\w+)"?\s*=\s*'(\p{L}[^']*)'/gu)].find(
    ([, , value = '']) => !sharesKeyword(value, said),
  );
  if (invented) return `The question has no condition on ${invented[1]}.`;
  // The description lists the values of each column that has only a few.
  const forgotten = description
    .match(/(?<=(?:one of |', )')[^']{3,}(?=')/g)
    ?.find((value) => hasAllKeywords(ownWords, value) && !hasAllKeywords(sql, value));
  if (forgotten) return `It lacks the condition for '${forgotten}'.`;
  const hasAggregate = /\b(sum|total|avg|count|min|max|group_concat)\s*\(/i.test(sql);
  return /\bgroup by\b/i.test(sql) && !hasAggregate ? 'GROUP BY needs SUM, AVG or COUNT.' : '';
}

function hasAllKeywords(text: string, value: string): boolean {
  const [present, wanted] = [findKeywords(text), findKeywords(value)];
  return wanted.size > 0 && [...wanted].every((word) => present.has(word));
}

/** A small model loses digits when it groups a long number itself, so a query's only row is spelt out for it. */
export function pointOutRow({ name, result }: PastCall): string {
  const rows = name === QUERY_SQL ? valueAt(parseJson(result), ['rows']) : undefined;
  const [row, ...others] = Array.isArray(rows) ? rows : [];
  if (!isJsonObject(row) || others.length > 0) return '';
  const values = Object.entries(row).map(([column, value]) => formatValue(column, value));
  return `The query's result is: ${values.join('; ').replaceAll('<', '&lt;')}`;
}

/** A whole number that was not computed may be a year or an id, and stays as it is. */
function formatValue(column: string, value: Json): string {
  if (typeof value !== 'number' || Math.abs(value) < 1) return JSON.stringify(value);
  const isAmount = !Number.isInteger(value) || /sum|total|avg|count/i.test(column);
  return isAmount ? value.toLocaleString('en', { maximumFractionDigits: 4 }) : String(value);
}
