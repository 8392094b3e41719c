/**
 * The types of a tool's second argument. The package publishes this file as `paddock/host`:
 * `import type { Host } from 'paddock/host'`.
 */
export interface Host {
  /** Sends a request, if the tool has the grant for its method and origin. Redirects are not followed. */
  fetch(url: string | URL, options?: HostFetchOptions): Promise<HostResponse>;
  /** The chat's folder. */
  files: {
    list(): Promise<{ name: string; size: number }[]>;
    read(name: string): Promise<string>;
    readBytes(name: string): Promise<Uint8Array>;
    write(name: string, data: string | ArrayBuffer | ArrayBufferView): Promise<null>;
    remove(name: string): Promise<null>;
  };
  /** JSON values that the tool keeps between calls. `get` gives `null` for an unknown key. */
  store: {
    keys(): Promise<string[]>;
    get(key: string): Promise<unknown>;
    set(key: string, value: unknown): Promise<null>;
    remove(key: string): Promise<null>;
  };
  /** The CSV, XLSX and JSON Lines files in the chat's folder, and the attached tables, in SQLite. Pass their `notes` on to the model. */
  tables: {
    list(): Promise<{ tables: HostTable[]; errors: string[] }>;
    /** Runs one SELECT. `isCut` means that there are more rows. */
    query(
      sql: string,
    ): Promise<{ rows: Record<string, string | number | null>[]; isCut: boolean; notes: string[] }>;
  };
  /** Asks the user, and throws if they do not answer. */
  ask(question: string, choices?: string[]): Promise<string>;
  /** Asks the chat's model. With a `format`, the answer is parsed as JSON. */
  model(prompt: string, options?: { system?: string }): Promise<string>;
  model(prompt: string, options: { system?: string; format: 'json' | object }): Promise<unknown>;
  /** Runs the tool's own WASI program. */
  program(options?: {
    args?: string[];
    stdin?: string;
    files?: boolean;
  }): Promise<{ exitCode: number; stdout: string; stderr: string }>;
  /** Calls another tool, as `tools.name(args)` or as `tools.call(name, args)`. */
  tools: { call(name: string, args?: object): Promise<unknown> } & Record<
    string,
    (args?: object) => Promise<unknown>
  >;
}

export interface HostFetchOptions {
  method?: string;
  headers?: Record<string, string> | Iterable<[string, string]>;
  body?: string | ArrayBuffer | ArrayBufferView | URLSearchParams;
  mode?: 'cors' | 'no-cors';
  /** The names of secrets, whose headers Paddock adds. */
  secrets?: string[];
  timeoutMs?: number;
}

export interface HostResponse {
  url: string;
  ok: boolean;
  status: number;
  statusText: string;
  type: string;
  headers: { get(name: string): string | null; has(name: string): boolean } & Iterable<
    [string, string]
  >;
  /** How long the request took. */
  ms: number;
  /** The body was over the limit, and has been cut. */
  truncated: boolean;
  text(): Promise<string>;
  json(): Promise<unknown>;
  bytes(): Promise<Uint8Array>;
  arrayBuffer(): Promise<ArrayBuffer>;
}

export interface HostTable {
  /** The table's name in SQL. */
  name: string;
  file: string;
  rows: number;
  columns: { name: string; type: 'text' | 'number' | 'date'; unit?: string }[];
  /** Which rows were set aside, and what is ambiguous. */
  notes: string[];
}
