/**
 * The part of `host` that the example tools use. The sandbox strips types, so a tool need not
 * import this one.
 */
interface ToolHost {
  fetch(
    url: string | URL,
    options?: object,
  ): Promise<Response & { ms: number; truncated: boolean }>;
  files: {
    list(): Promise<{ name: string; size: number }[]>;
    read(name: string): Promise<string>;
    write(name: string, data: string): Promise<null>;
  };
  store: {
    keys(): Promise<string[]>;
    get(key: string): Promise<unknown>;
    set(key: string, value: unknown): Promise<null>;
    remove(key: string): Promise<null>;
  };
}
