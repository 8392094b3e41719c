import type { AuditRecord } from '../policy/audit';
import type { Database } from './database';
import type { RecordRepairer } from './repair';
import { AUDIT_RECORD } from './stored-shapes';
import { ignoreRejection, writeAtomically } from './write';

export const MAX_AUDIT_RECORDS = 20_000;

/** The latest decisions of policies. The oldest make way. */
export class AuditLog {
  readonly #database: Promise<Database>;
  readonly #damage: RecordRepairer;

  constructor(database: Promise<Database>, damage: RecordRepairer) {
    this.#database = database;
    this.#damage = damage;
  }

  add(records: readonly AuditRecord[], room = MAX_AUDIT_RECORDS): Promise<void> {
    return writeAtomically(this.#database, ['audit'], async (writing) => {
      const audit = writing.objectStore('audit');
      const keys = await Promise.all(records.map((record) => audit.add(record)));
      ignoreRejection(audit.delete(IDBKeyRange.upperBound((keys.at(-1) ?? 0) - room)));
    });
  }

  /** Oldest first. */
  async all(): Promise<AuditRecord[]> {
    return this.#damage.keepIntact(
      'decision',
      await (await this.#database).getAll('audit'),
      AUDIT_RECORD,
    );
  }

  async clear(): Promise<void> {
    await (await this.#database).clear('audit');
  }
}
