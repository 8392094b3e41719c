import type { TableAccess } from '../environment';
import { argumentsSchema, TEXT, type HostCallContext, type HostFunction } from './host-function';

async function openTables({ environment, requireGrant }: HostCallContext): Promise<TableAccess> {
  await requireGrant('files read');
  if (!environment.tables) throw new Error('Tables cannot be read here.');
  return environment.tables;
}

/** `host.tables` reads the chat's tables as `query_sql` does. They are the user's documents, and so outside content. */
export const TABLES: Record<string, HostFunction> = {
  'tables.list': {
    schema: argumentsSchema({}),
    run: async (_args, context) => (await openTables(context)).list(),
  },
  'tables.query': {
    schema: argumentsSchema({ sql: TEXT }, ['sql']),
    run: async ({ sql }: { sql: string }, context: HostCallContext) =>
      (await openTables(context)).query(sql),
  },
};
