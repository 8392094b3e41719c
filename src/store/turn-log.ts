import type { Trace } from '../telemetry/trace';
import type { TurnRecord } from '../workbench/turn/recorder';
import type { Database, StoredSummary, StoreName } from './database';
import type { RecordRepairer } from './repair';
import { EXCHANGE, SUMMARY, TRACE } from './stored-shapes';
import { ignoreRejection, writeAtomically, type WriteTransaction } from './write';

export interface Retention {
  turns: number;
  /** Turns from before this time go. */
  since: number;
  /** Each request holds its whole prompt, so the requests of older turns go sooner than their traces. */
  wireLength: number;
}

const STORES: StoreName[] = ['turns', 'traces', 'exchanges'];

/** The traces and requests of recent turns. */
export class TurnLog {
  readonly #database: Promise<Database>;
  readonly #onChange: () => void;
  readonly #damage: RecordRepairer;

  constructor(database: Promise<Database>, damage: RecordRepairer, onChange: () => void) {
    this.#database = database;
    this.#damage = damage;
    this.#onChange = onChange;
  }

  /** Gives the length of its exchanges. */
  async add({ summary, trace, exchanges }: TurnRecord, toExport = false): Promise<number> {
    const wireLength = exchanges.reduce(
      (sum, { body, text }) => sum + body.length + text.length,
      0,
    );
    await this.#write((writing) => {
      ignoreRejection(
        writing
          .objectStore('turns')
          .put({ ...summary, wireLength, ...(toExport && { unsentAt: summary.at }) }),
      );
      ignoreRejection(writing.objectStore('traces').put(trace));
      ignoreRejection(writing.objectStore('exchanges').put(exchanges, summary.id));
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
    return this.#damage.keepIntact(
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
    const exchanges = this.#damage.keepIntact('request', stored.flat(), EXCHANGE);
    return trace && { summary, trace, exchanges };
  }

  /** Gives a function that brings them back. */
  async removeChat(chat: string): Promise<() => Promise<unknown>> {
    const summaries = await this.listForChat(chat);
    const records = await Promise.all(summaries.map((summary) => this.record(summary)));
    await this.#write((writing) => summaries.forEach(({ id }) => remove(writing, id)));
    return () =>
      Promise.all(
        records.filter((record) => record !== undefined).map((record) => this.add(record)),
      );
  }

  prune({ turns, since, wireLength }: Retention): Promise<void> {
    return this.#write(async (writing) => {
      const newestFirst = (await writing.objectStore('turns').index('at').getAll()).reverse();
      let room = wireLength;
      for (const [index, summary] of newestFirst.entries()) {
        if (index >= turns || summary.at < since) remove(writing, summary.id);
        else if ((room -= summary.wireLength) < 0 && summary.wireLength > 0) {
          ignoreRejection(writing.objectStore('exchanges').delete(summary.id));
          ignoreRejection(writing.objectStore('turns').put({ ...summary, wireLength: 0 }));
        }
      }
    });
  }

  async unsentCount(): Promise<number> {
    return (await this.#database).countFromIndex('turns', 'unsentAt');
  }

  /** Those that are yet to be exported, oldest first. */
  async unsent(count: number): Promise<Trace[]> {
    const ids = await (await this.#database).getAllKeysFromIndex('turns', 'unsentAt', null, count);
    return (await Promise.all(ids.map((id) => this.trace(id)))).filter(
      (trace) => trace !== undefined,
    );
  }

  /** Without ids, all of them. */
  markSent(ids?: string[]): Promise<void> {
    return this.#write(async (writing) => {
      const turns = writing.objectStore('turns');
      for (const id of ids ?? (await turns.index('unsentAt').getAllKeys())) {
        const summary = await turns.get(id);
        if (summary) ignoreRejection(turns.put({ ...summary, unsentAt: undefined }));
      }
    });
  }

  async #summaries(index: 'at' | 'chat', range: IDBKeyRange): Promise<StoredSummary[]> {
    const stored = await (await this.#database).getAllFromIndex('turns', index, range);
    return this.#damage.keepIntact('trace', stored, SUMMARY);
  }

  async #write(work: (writing: WriteTransaction) => unknown): Promise<void> {
    await writeAtomically(this.#database, STORES, work);
    this.#onChange();
  }
}

function remove(writing: WriteTransaction, id: string): void {
  for (const name of ['turns', 'traces', 'exchanges'] as const)
    ignoreRejection(writing.objectStore(name).delete(id));
}
