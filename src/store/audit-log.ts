import type { AuditRecord } from '../policy/audit';
import type { Database } from './database';
import type { RecordRepairer } from './repair';
import { AUDIT_RECORD } from './stored-shapes';
import { ignoreRejection, writeAtomically } from './write';

export const MAX_AUDIT_RECORDS = 20_000;

/** The latest decisions of policies. When the log is full, the oldest records are deleted. */
export class AuditLog {
  readonly #database: Promise<Database>;
  readonly #repairer: RecordRepairer;

  constructor(database: Promise<Database>, repairer: RecordRepairer) {
    this.#database = database;
    this.#repairer = repairer;
  }

  add(records: readonly AuditRecord[], maxRecords = MAX_AUDIT_RECORDS): Promise<void> {
    return writeAtomically(this.#database, ['audit'], async (transaction) => {
      const audit = transaction.objectStore('audit');
      const keys = await Promise.all(records.map((record) => audit.add(record)));
      ignoreRejection(audit.delete(IDBKeyRange.upperBound((keys.at(-1) ?? 0) - maxRecords)));
    });
  }

  /** Oldest first. */
  async all(): Promise<AuditRecord[]> {
    return this.#repairer.keepIntact(
      'decision',
      await (await this.#database).getAll('audit'),
      AUDIT_RECORD,
    );
  }

  async clear(): Promise<void> {
    await (await this.#database).clear('audit');
  }
}
