/** A query is written, and not copied from the conversation as other arguments are, so it has a question of its own. */
import { QUERY_SQL, type Chunk, type ToolCallRequest } from '../../agent';
import type { Asker } from './asker';
import type { Transcript } from './transcript';

const MAX_QUERIES = 3;

const SCHEMA = { type: 'object', properties: { sql: { type: 'string' } }, required: ['sql'] };

export function hasFailedQuery({ turnCalls }: Transcript): boolean {
  const last = turnCalls.at(-1);
  return last?.name === QUERY_SQL && last.failure === 'error';
}

/** Asks for a query, or for a corrected one after an error. Gives nothing if another try would not help. */
export async function* writeQuery(
  asker: Asker,
  { turnCalls }: Transcript,
): AsyncGenerator<Chunk, { calls: ToolCallRequest[] } | undefined> {
  const earlier = turnCalls.filter(({ name }) => name === QUERY_SQL);
  const last = earlier.at(-1);
  if (last && (last.failure !== 'error' || earlier.length >= MAX_QUERIES)) return undefined;
  const request = last
    ? 'The query failed. Write a corrected SQLite SELECT.'
    : "Write one SQLite SELECT that answers the user's question.";
  const { sql } = yield* asker.ask({
    text: `${request} Use only the table's own columns, and no condition that the user did not ask for. To compare groups, use GROUP BY with SUM, AVG or COUNT. Reply in JSON.`,
    schema: SCHEMA,
  });
  if (typeof sql !== 'string' || earlier.some((call) => call.arguments.sql === sql))
    return undefined;
  return { calls: [{ name: QUERY_SQL, arguments: { sql } }] };
}
