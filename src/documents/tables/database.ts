/** A set of tables in SQLite, which can only be read. */
import initSqlite, {
  type Database,
  type PreparedStatement,
  type Sqlite3Static,
  type SqlValue,
} from '@sqlite.org/sqlite-wasm';
import { refuse, type Refusal, type TextAttachment } from '../../agent';
import type { JsonObject } from '../../formats/json';
import { errorMessage, InputError } from '../../formats/result';
import { SQL_LIMITS } from '../limits';
import { quoteName, toTableName } from '../names';
import { claimName } from './header';
import { quoteColumns } from './quote-columns';
import { isNumeric, readTable, type Table, type TableReading } from './table';

export interface TableInfo extends TableReading {
  file: string;
  name: string;
  /** A second name for the table that needs no quotes. It is the same as `name` if that needs none. */
  plainName: string;
}

export interface QueryResult {
  rows: JsonObject[];
  /** Only the first rows are given. */
  isCut: boolean;
  /** The notes on the tables that the query read. */
  notes: string[];
}

export type QueryOutcome = { ok: true; value: QueryResult } | Refusal;

export function loadSqlite(wasmBinary: ArrayBuffer | Uint8Array): Promise<Sqlite3Static> {
  const ignore = (): void => undefined;
  // SQLite would warn that it cannot store databases on disk, which these tables do not need.
  Object.assign(globalThis, { sqlite3ApiConfig: { warn: ignore } });
  const options = { wasmBinary, locateFile: (name: string) => name, printErr: ignore };
  return initSqlite(options);
}

/** The number of SQLite's instructions between two looks at the clock. */
const INSTRUCTIONS_PER_CHECK = 100;

export class TableDatabase {
  readonly tables: TableInfo[] = [];
  /** Why each of the other files is not a table. */
  readonly errors: string[] = [];
  readonly #sqlite: Sqlite3Static;
  readonly #database: Database;
  readonly #tablesRead = new Set<string>();
  #isLocked = false;
  #deadline = Infinity;

  constructor(sqlite: Sqlite3Static, files: readonly TextAttachment[]) {
    this.#sqlite = sqlite;
    this.#database = new sqlite.oo1.DB(':memory:');
    this.#database.exec('PRAGMA temp_store = MEMORY');
    const taken = new Set<string>();
    for (const file of files) {
      try {
        this.#add(file.name, readTable(file), taken);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.errors.push(`${file.name}: ${error.message}`);
      }
    }
    for (const table of this.tables) this.#addPlainName(table, taken);
    this.#restrict();
  }

  query(sql: string, timeMs = SQL_LIMITS.timeMs): QueryOutcome {
    this.#tablesRead.clear();
    this.#deadline = performance.now() + timeMs;
    this.#isLocked = true;
    try {
      const rows = this.#select(sql);
      const notes = this.tables.flatMap(({ name, notes }) =>
        this.#tablesRead.has(name.toLowerCase()) ? notes : [],
      );
      return { ok: true, value: { ...rows, notes } };
    } catch (error) {
      return this.#explain(error, timeMs);
    } finally {
      this.#isLocked = false;
      this.#deadline = Infinity;
    }
  }

  #add(file: string, { rows, ...reading }: Table, taken: Set<string>): void {
    const name = claimName(toTableName(file).replace(/^(?=sqlite_)/i, '_'), taken);
    // With REAL, a division never drops its remainder. With NOCASE, 'north' finds North.
    const columns = reading.columns.map(
      (column) => `${quoteName(column.name)} ${isNumeric(column) ? 'REAL' : 'TEXT COLLATE NOCASE'}`,
    );
    this.#database.exec(`CREATE TABLE ${quoteName(name)} (${columns.join()}); BEGIN`);
    const insert = this.#database.prepare(
      `INSERT INTO ${quoteName(name)} VALUES (${columns.map(() => '?').join()})`,
    );
    for (const row of rows) insert.bind(row).stepReset();
    insert.finalize();
    this.#database.exec('COMMIT');
    this.tables.push({ ...reading, file, name, plainName: name });
  }

  /** Models often leave out the quotes that a name such as `sales-2026` needs. */
  #addPlainName(table: TableInfo, taken: Set<string>): void {
    const plain = table.name.replace(/[^\p{L}\p{N}_]+/gu, '_').replace(/^(?=\d|sqlite_)/i, 't_');
    const isKeyword = this.#sqlite.capi.sqlite3_keyword_check(plain, plain.length) !== 0;
    if (plain === table.name && !isKeyword) return;
    table.plainName = claimName(isKeyword ? `${plain}_table` : plain, taken);
    this.#database.exec(
      `CREATE VIEW ${quoteName(table.plainName)} AS SELECT * FROM ${quoteName(table.name)}`,
    );
  }

  #restrict(): void {
    const { capi } = this.#sqlite;
    const database = this.#database;
    const storedBytes = Number(
      database.selectValue(
        'SELECT page_count * page_size FROM pragma_page_count, pragma_page_size',
      ),
    );
    // The limit is for all of SQLite, and can only be lowered. Each set of tables therefore has its own instance of SQLite.
    database.exec(
      `PRAGMA hard_heap_limit = ${Math.ceil(storedBytes * 1.3) + SQL_LIMITS.memoryMiB * 2 ** 20}; PRAGMA query_only = ON`,
    );
    // The clock is not read inside a function, so no function may be given a text that would take it long.
    capi.sqlite3_limit(database, capi.SQLITE_LIMIT_LENGTH, SQL_LIMITS.resultCharacters * 4);
    capi.sqlite3_progress_handler(
      database,
      INSTRUCTIONS_PER_CHECK,
      () => Number(performance.now() > this.#deadline),
      0,
    );
    const allowed: number[] = [
      capi.SQLITE_SELECT,
      capi.SQLITE_READ,
      capi.SQLITE_FUNCTION,
      capi.SQLITE_RECURSIVE,
    ];
    capi.sqlite3_set_authorizer(
      database,
      (_context, action, subject) => {
        if (action === capi.SQLITE_READ && subject) this.#tablesRead.add(subject.toLowerCase());
        const describesTable =
          action === capi.SQLITE_PRAGMA && subject && /^table_x?info$/i.test(subject);
        return !this.#isLocked || allowed.includes(action) || describesTable
          ? capi.SQLITE_OK
          : capi.SQLITE_DENY;
      },
      0,
    );
  }

  #select(sql: string): Pick<QueryResult, 'rows' | 'isCut'> {
    // Only the first statement would run, and its result would pass for that of all of them.
    const bare = sql.replace(/'[^']*'|"[^"]*"|--.*|\/\*[\s\S]*?\*\//g, ' ');
    if (/;[\s;]*[^\s;]/.test(bare)) throw new InputError('Send one statement at a time.');
    const statement = this.#prepare(sql);
    try {
      if (statement.columnCount === 0) throw new InputError(ONLY_READING);
      const taken = new Set<string>();
      const names = statement.getColumnNames().map((name) => claimName(name, taken));
      const rows: JsonObject[] = [];
      for (let length = 0; statement.step();) {
        const values = statement.get([]);
        const row = Object.fromEntries(
          names.map((name, index) => [name, toJson(values[index] ?? null)]),
        );
        length += JSON.stringify(row).length;
        if (rows.length === SQL_LIMITS.rows || length > SQL_LIMITS.resultCharacters)
          return { rows, isCut: true };
        rows.push(row);
      }
      return { rows, isCut: false };
    } finally {
      statement.finalize();
    }
  }

  /** A query that is valid as it stands is never changed. */
  #prepare(sql: string): PreparedStatement {
    try {
      return this.#database.prepare(sql);
    } catch {
      const columns = this.tables.flatMap((table) => table.columns.map(({ name }) => name));
      return this.#database.prepare(quoteColumns(sql, columns));
    }
  }

  #explain(error: unknown, timeMs: number): Refusal {
    const message = errorMessage(error);
    if (message.includes('SQLITE_INTERRUPT'))
      return refuse('timeout', `The query ran past its limit of ${timeMs / 1000} s.`);
    if (/SQLITE_(NOMEM|TOOBIG)/.test(message))
      return refuse(
        'memory',
        `The query needs more memory than its limit of ${SQL_LIMITS.memoryMiB} MiB, or makes too long a text.`,
      );
    if (/SQLITE_(AUTH|READONLY)/.test(message)) return refuse('denied', ONLY_READING);
    const hints = this.tables.map(
      ({ plainName, columns }) =>
        `${plainName} has the columns ${columns.map(({ name }) => quoteName(name)).join(', ')}.`,
    );
    return {
      ok: false,
      failure: {
        kind: 'error',
        message: message.replace(/^.*result code \d+: /, ''),
        hints: [...hints, ...this.errors],
      },
    };
  }
}

const ONLY_READING = 'The tables can only be read, with SELECT.';

function toJson(value: SqlValue): string | number | null {
  if (typeof value === 'bigint') return String(value);
  // Sums of binary fractions end in digits that were never in the table.
  if (typeof value === 'number')
    return Number.isInteger(value) ? value : Number(value.toPrecision(15));
  return value === null || typeof value === 'string' ? value : '[binary data]';
}
