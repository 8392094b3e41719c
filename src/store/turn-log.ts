import type { Trace } from '../telemetry/trace';
import type { StepExchange, TurnRecord } from '../workbench/turn/recorder';
import type { Database, StoredSummary, StoreName } from './database';
import type { RecordRepairer } from './repair';
import { EXCHANGE, SUMMARY, TRACE } from './stored-shapes';
import { ignoreRejection, writeAtomically, type WriteTransaction } from './write';

/** How much the log keeps. */
export interface Retention {
  turns: number;
  /** Turns from before this time are removed. */
  since: number;
  /**
   * The total characters of stored exchanges. Each request holds its whole prompt, so old turns
   * lose their exchanges before their traces.
   */
  wireLength: number;
}

export const TURN_STORES: StoreName[] = ['turns', 'traces', 'exchanges'];

/** The traces and requests of recent turns. */
export class TurnLog {
  readonly #database: Promise<Database>;
  readonly #onChange: () => void;
  readonly #repairer: RecordRepairer;

  constructor(database: Promise<Database>, repairer: RecordRepairer, onChange: () => void) {
    this.#database = database;
    this.#repairer = repairer;
    this.#onChange = onChange;
  }

  /** Stores a turn, and returns the length of its exchanges in characters. */
  async add({ summary, trace, exchanges }: TurnRecord, toExport = false): Promise<number> {
    const wireLength = exchanges.reduce(
      (sum, { body, text }) => sum + body.length + text.length,
      0,
    );
    await this.#write((transaction) => {
      ignoreRejection(
        transaction
          .objectStore('turns')
          .put({ ...summary, wireLength, ...(toExport && { unsentAt: summary.at }) }),
      );
      ignoreRejection(transaction.objectStore('traces').put(trace));
      ignoreRejection(transaction.objectStore('exchanges').put(exchanges, summary.id));
    });
    return wireLength;
  }

  /** Oldest first. */
  async since(at: number): Promise<StoredSummary[]> {
    return this.#summaries('at', IDBKeyRange.lowerBound(at));
  }

  /** Oldest first. */
  async listForChat(chat: string): Promise<StoredSummary[]> {
    return (await this.#summaries('chat', IDBKeyRange.only(chat))).sort((a, b) => a.at - b.at);
  }

  async trace(id: string): Promise<Trace | undefined> {
    return this.#repairer.keepIntact(
      'trace',
      await (await this.#database).getAll('traces', id),
      TRACE,
    )[0];
  }

  async record(summary: StoredSummary): Promise<TurnRecord | undefined> {
    const [trace, stored] = await Promise.all([
      this.trace(summary.id),
      (await this.#database).getAll('exchanges', summary.id),
    ]);
    const exchanges = this.#repairer.keepIntact('request', stored.flat(), EXCHANGE);
    return trace && { summary, trace, exchanges };
  }

  prune({ turns, since, wireLength }: Retention): Promise<void> {
    return this.#write(async (transaction) => {
      const newestFirst = (await transaction.objectStore('turns').index('at').getAll()).reverse();
      let remainingLength = wireLength;
      for (const [index, summary] of newestFirst.entries()) {
        if (index >= turns || summary.at < since) {
          deleteTurn(transaction, summary.id);
          continue;
        }
        remainingLength -= summary.wireLength;
        if (remainingLength < 0 && summary.wireLength > 0) {
          ignoreRejection(transaction.objectStore('exchanges').delete(summary.id));
          ignoreRejection(transaction.objectStore('turns').put({ ...summary, wireLength: 0 }));
        }
      }
    });
  }

  async unsentCount(): Promise<number> {
    return (await this.#database).countFromIndex('turns', 'unsentAt');
  }

  /** Lists the traces that have not been exported yet, oldest first. */
  async unsent(count: number): Promise<Trace[]> {
    const ids = await (await this.#database).getAllKeysFromIndex('turns', 'unsentAt', null, count);
    return (await Promise.all(ids.map((id) => this.trace(id)))).filter(
      (trace) => trace !== undefined,
    );
  }

  /** Marks traces as exported. Without `ids`, it marks all of them. */
  markSent(ids?: string[]): Promise<void> {
    return this.#write(async (transaction) => {
      const turns = transaction.objectStore('turns');
      for (const id of ids ?? (await turns.index('unsentAt').getAllKeys())) {
        const summary = await turns.get(id);
        if (summary) ignoreRejection(turns.put({ ...summary, unsentAt: undefined }));
      }
    });
  }

  async #summaries(index: 'at' | 'chat', range: IDBKeyRange): Promise<StoredSummary[]> {
    const stored = await (await this.#database).getAllFromIndex('turns', index, range);
    return this.#repairer.keepIntact('trace', stored, SUMMARY);
  }

  async #write(action: (transaction: WriteTransaction) => unknown): Promise<void> {
    await writeAtomically(this.#database, TURN_STORES, action);
    this.#onChange();
  }
}

function deleteTurn(transaction: WriteTransaction, id: string): void {
  for (const name of ['turns', 'traces', 'exchanges'] as const)
    ignoreRejection(transaction.objectStore(name).delete(id));
}

/** The records of one turn, exactly as they were stored. */
export interface RemovedTurn {
  summary: StoredSummary;
  trace?: Trace;
  exchanges?: StepExchange[];
}

/** Deletes a chat's turns inside the caller's transaction, and returns them. */
export async function removeChatTurns(
  transaction: WriteTransaction,
  chat: string,
): Promise<RemovedTurn[]> {
  const summaries = await transaction.objectStore('turns').index('chat').getAll(chat);
  return Promise.all(
    summaries.map(async (summary) => {
      const [trace, exchanges] = await Promise.all([
        transaction.objectStore('traces').get(summary.id),
        transaction.objectStore('exchanges').get(summary.id),
      ]);
      deleteTurn(transaction, summary.id);
      return { summary, trace, exchanges };
    }),
  );
}

/** Restored traces are not queued for export again, because the destination may have changed. */
export function restoreTurns(transaction: WriteTransaction, turns: readonly RemovedTurn[]): void {
  for (const { summary, trace, exchanges } of turns) {
    ignoreRejection(transaction.objectStore('turns').put({ ...summary, unsentAt: undefined }));
    if (trace) ignoreRejection(transaction.objectStore('traces').put(trace));
    if (exchanges) ignoreRejection(transaction.objectStore('exchanges').put(exchanges, summary.id));
  }
}
