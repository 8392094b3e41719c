// Runs inside the sandbox, and gives the host's plain functions the shapes that authors expect.
// It is a convenience and no boundary: all that it sends is checked again outside.

type Plain = (args: object) => Promise<unknown>;

interface Bridge {
  fetch: Plain;
  files: Record<'list' | 'read' | 'write' | 'remove', Plain>;
  store: Record<'keys' | 'get' | 'set', Plain>;
  ask: Plain;
  model: Plain;
  program: Plain;
  tools: { call: Plain };
}

interface Reply {
  status: number;
  headers: [string, string][];
  text?: string;
  bytes?: string;
}

const SLICE = 4096;

function pack(data: ArrayBuffer | ArrayBufferView): string {
  const bytes = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
  let binary = '';
  for (let at = 0; at < bytes.length; at += SLICE)
    binary += String.fromCharCode(...bytes.subarray(at, at + SLICE));
  return btoa(binary);
}

function unpack(base64: string): Uint8Array {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

const isBytes = (data: unknown): data is ArrayBuffer | ArrayBufferView =>
  data instanceof ArrayBuffer || ArrayBuffer.isView(data);

function responseOf(url: string, { text, bytes, headers: pairs, ...rest }: Reply): object {
  const map = new Map(pairs);
  const headers = Object.assign(new Map(pairs), {
    get: (name: string) => map.get(name.toLowerCase()) ?? null,
    has: (name: string) => map.has(name.toLowerCase()),
  });
  const charset = /charset="?([\w-]+)/i.exec(map.get('content-type') ?? '')?.[1];
  const read = async <T>(value: () => T): Promise<T> => Promise.resolve(value());
  const asBytes = (): Uint8Array =>
    bytes === undefined ? new TextEncoder().encode(text) : unpack(bytes);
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
      { headers: given = {}, body, ...options }: Record<string, unknown> = {},
    ) {
      const url = address.toString();
      const pairs =
        Symbol.iterator in (given as object)
          ? [...(given as Iterable<unknown[]>)]
          : Object.entries(given as object);
      const headers = pairs.map((pair) => pair.map(String));
      const isForm = typeof body === 'object' && body instanceof URLSearchParams;
      if (isForm && !headers.some(([name]) => name?.toLowerCase() === 'content-type'))
        headers.push(['content-type', 'application/x-www-form-urlencoded']);
      const content = isBytes(body)
        ? { bytes: pack(body) }
        : { body: isForm ? body.toString() : (body ?? undefined) };
      // These are fixed, whatever a tool asks for.
      const { credentials, redirect, cache, ...rest } = options;
      return responseOf(
        url,
        (await bridge.fetch({
          url,
          ...rest,
          ...(headers.length > 0 && { headers }),
          ...content,
        })) as Reply,
      );
    },
    files: {
      list: () => bridge.files.list({}),
      read: (name: string) => bridge.files.read({ name }),
      readBytes: async (name: string) =>
        unpack((await bridge.files.read({ name, binary: true })) as string),
      write: (name: string, data: unknown) =>
        bridge.files.write(
          isBytes(data) ? { name, bytes: pack(data) } : { name, text: data ?? null },
        ),
      remove: (name: string) => bridge.files.remove({ name }),
    },
    store: {
      keys: () => bridge.store.keys({}),
      get: (key: string) => bridge.store.get({ key }),
      set: (key: string, value: unknown) => bridge.store.set({ key, value }),
      remove: (key: string) => bridge.store.set({ key }),
    },
    ask: (question: string, choices?: string[]) => bridge.ask({ question, choices }),
    model: (prompt: string, options?: object) => bridge.model({ prompt, ...options }),
    program: (options = {}) => bridge.program(options),
    // Without the exception, awaiting or returning `tools` would call a tool named "then".
    tools: new Proxy(
      {},
      {
        get: (_target, name) =>
          typeof name !== 'string' || ['then', 'toJSON'].includes(name)
            ? undefined
            : name === 'call'
              ? callTool
              : (args?: object) => callTool(name, args),
      },
    ),
  };
}
