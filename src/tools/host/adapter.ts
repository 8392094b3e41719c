// This file runs inside the sandbox, and wraps the host's plain JSON functions in the API that tool
// authors use. It can import nothing. It is not a security boundary: everything that it sends is
// checked again outside.

type BridgeFunction = (args: object) => Promise<unknown>;

interface Bridge {
  fetch: BridgeFunction;
  files: Record<'list' | 'read' | 'write' | 'remove', BridgeFunction>;
  store: Record<'keys' | 'get' | 'set', BridgeFunction>;
  tables: Record<'list' | 'query', BridgeFunction>;
  ask: BridgeFunction;
  model: BridgeFunction;
  program: BridgeFunction;
  tools: { call: BridgeFunction };
}

interface FetchReply {
  status: number;
  headers: [string, string][];
  text?: string;
  bytes?: string;
}

/** Bytes are converted in slices, because a function takes a limited number of arguments. */
const SLICE_LENGTH = 4096;

function encodeBase64(data: ArrayBuffer | ArrayBufferView): string {
  const bytes = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
  let binary = '';
  for (let index = 0; index < bytes.length; index += SLICE_LENGTH)
    binary += String.fromCharCode(...bytes.subarray(index, index + SLICE_LENGTH));
  return btoa(binary);
}

function decodeBase64(base64: string): Uint8Array {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

const isBytes = (data: unknown): data is ArrayBuffer | ArrayBufferView =>
  data instanceof ArrayBuffer || ArrayBuffer.isView(data);

function createResponse(url: string, { text, bytes, headers: pairs, ...rest }: FetchReply): object {
  const headerValues = new Map(pairs);
  const headers = Object.assign(new Map(pairs), {
    get: (name: string) => headerValues.get(name.toLowerCase()) ?? null,
    has: (name: string) => headerValues.has(name.toLowerCase()),
  });
  const charset = /charset="?([\w-]+)/i.exec(headerValues.get('content-type') ?? '')?.[1];
  const read = async <T>(value: () => T): Promise<T> => Promise.resolve(value());
  const asBytes = (): Uint8Array =>
    bytes === undefined ? new TextEncoder().encode(text) : decodeBase64(bytes);
  const asText = (): string =>
    (text ?? new TextDecoder(charset).decode(asBytes())).replace(/^\uFEFF/, '');
  return {
    ...rest,
    url,
    headers,
    ok: rest.status >= 200 && rest.status < 300,
    text: () => read(asText),
    json: () => read(() => JSON.parse(asText()) as unknown),
    bytes: () => read(asBytes),
    arrayBuffer: () => read(() => asBytes().buffer),
  };
}

export default function (bridge: Bridge): Record<keyof Bridge, unknown> {
  const callTool = (name: string, args?: object): Promise<unknown> =>
    bridge.tools.call({ name, arguments: args });
  return {
    async fetch(
      address: { toString(): string },
      { headers: givenHeaders = {}, body, ...options }: Record<string, unknown> = {},
    ) {
      const url = address.toString();
      const pairs =
        Symbol.iterator in (givenHeaders as object)
          ? [...(givenHeaders as Iterable<unknown[]>)]
          : Object.entries(givenHeaders as object);
      const headers = pairs.map((pair) => pair.map(String));
      const isForm = typeof body === 'object' && body instanceof URLSearchParams;
      if (isForm && !headers.some(([name]) => name?.toLowerCase() === 'content-type'))
        headers.push(['content-type', 'application/x-www-form-urlencoded']);
      const content = isBytes(body)
        ? { bytes: encodeBase64(body) }
        : { body: isForm ? body.toString() : (body ?? undefined) };
      // The host sets these three options itself, whatever a tool asks for.
      const { credentials, redirect, cache, ...rest } = options;
      return createResponse(
        url,
        (await bridge.fetch({
          url,
          ...rest,
          ...(headers.length > 0 && { headers }),
          ...content,
        })) as FetchReply,
      );
    },
    files: {
      list: () => bridge.files.list({}),
      read: (name: string) => bridge.files.read({ name }),
      readBytes: async (name: string) =>
        decodeBase64((await bridge.files.read({ name, binary: true })) as string),
      write: (name: string, data: unknown) =>
        bridge.files.write(
          isBytes(data) ? { name, bytes: encodeBase64(data) } : { name, text: data ?? null },
        ),
      remove: (name: string) => bridge.files.remove({ name }),
    },
    store: {
      keys: () => bridge.store.keys({}),
      get: (key: string) => bridge.store.get({ key }),
      set: (key: string, value: unknown) => bridge.store.set({ key, value }),
      remove: (key: string) => bridge.store.set({ key }),
    },
    tables: {
      list: () => bridge.tables.list({}),
      query: (sql: string) => bridge.tables.query({ sql }),
    },
    ask: (question: string, choices?: string[]) => bridge.ask({ question, choices }),
    model: (prompt: string, options?: object) => bridge.model({ prompt, ...options }),
    program: (options = {}) => bridge.program(options),
    // Any property of `tools` calls the tool of that name. `then` and `toJSON` are excluded, or
    // awaiting or returning `tools` would make a call.
    tools: new Proxy(
      {},
      {
        get(_target, name) {
          if (typeof name !== 'string' || ['then', 'toJSON'].includes(name)) return undefined;
          return name === 'call' ? callTool : (args?: object) => callTool(name, args);
        },
      },
    ),
  };
}
