import type { AuditRecord } from '../policy/audit';
import type { Damage } from './damage';
import type { Database } from './database';
import { AUDIT_RECORD } from './outlines';
import { quietly, write } from './write';

export const MAX_AUDIT_RECORDS = 20_000;

/** The latest decisions of policies. The oldest make way. */
export class AuditLog {
  readonly #database: Promise<Database>;
  readonly #damage: Damage;

  constructor(database: Promise<Database>, damage: Damage) {
    this.#database = database;
    this.#damage = damage;
  }

  add(records: readonly AuditRecord[], room = MAX_AUDIT_RECORDS): Promise<void> {
    return write(this.#database, ['audit'], async (writing) => {
      const audit = writing.objectStore('audit');
      const keys = await Promise.all(records.map((record) => audit.add(record)));
      quietly(audit.delete(IDBKeyRange.upperBound((keys.at(-1) ?? 0) - room)));
    });
  }

  /** Oldest first. */
  async all(): Promise<AuditRecord[]> {
    return this.#damage.sound(
      'decision',
      await (await this.#database).getAll('audit'),
      AUDIT_RECORD,
    );
  }

  async clear(): Promise<void> {
    await (await this.#database).clear('audit');
  }
}
