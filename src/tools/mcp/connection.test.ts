import { mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import {
  acceptedContent,
  createMcpHandler,
  fromJsonSchema,
  inputRequired,
  McpServer,
} from '@modelcontextprotocol/server';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../../simulator/listen';
import { McpConnection } from './connection';
import { createHttpEndpoint } from './http';
import { CallTimer, OpenCalls } from './open-calls';
import { createStdioEndpoint } from './stdio';

const hooks = (rest) => ({ signal: new AbortController().signal, onProgress() {}, ...rest });
const call = (session, name, rest, timeoutMs = 60_000) =>
  session.callTool({ name, arguments: {}, timeoutMs }, hooks(rest));

function connect(endpoint, listener, startMs) {
  const session = new McpConnection(endpoint, listener, startMs);
  onTestFinished(() => session.close());
  return session;
}

async function serve(handler) {
  const server = await listen(handler);
  onTestFinished(server.close);
  return `${server.url}/mcp`;
}

const inputSchema = { type: 'object' };

/** A server of the first generation, with sessions and two pages of tools. */
async function serveWithSessions() {
  const state = { open: new Set(), started: 0 };
  const address = await serve(async (request) => {
    const session = request.headers.get('mcp-session-id');
    if (request.method === 'GET') return new Response(null, { status: 405 });
    if (request.method === 'DELETE') return (state.open.delete(session), new Response());
    const { id, method, params } = await request.json();
    const answer = (body, headers) => Response.json({ jsonrpc: '2.0', id, ...body }, { headers });
    if (method === 'initialize') {
      const opened = `s${++state.started}`;
      state.open.add(opened);
      const result = {
        protocolVersion: '2025-06-18',
        capabilities: { tools: {} },
        serverInfo: { name: 'old', version: '1' },
      };
      return answer({ result }, { 'mcp-session-id': opened });
    }
    if (!state.open.has(session))
      return new Response('No such session', { status: session ? 404 : 400 });
    if (id === undefined) return new Response(null, { status: 202 });
    if (method === 'tools/list')
      return answer({
        result: params?.cursor
          ? {
              tools: [
                { name: '1 a/b', inputSchema },
                { name: 'hidden', inputSchema, _meta: { ui: { visibility: ['app'] } } },
              ],
            }
          : { tools: [{ name: 'echo', inputSchema }], nextCursor: 'more' },
      });
    return params.name === 'echo'
      ? answer({
          result: {
            content: [{ type: 'text', text: `You sent ${request.headers.get('x-api-key')}` }],
          },
        })
      : answer({ error: { code: -32603, message: 'Could not fetch the page.' } });
  });
  return { address, state };
}

describe('over HTTP', () => {
  test('every page of tools is listed, with valid names, and without those that are not for a model', async () => {
    const { value } = await connect(createHttpEndpoint(await serveWithSessions())).listTools();
    expect(value.map(({ remoteName, tool }) => [remoteName, tool.name])).toEqual([
      ['echo', 'echo'],
      ['1 a/b', '_1_a_b'],
    ]);
  });

  test("a session survives errors, which are given in the server's words, and is closed at the end", async () => {
    const { address, state } = await serveWithSessions();
    const session = connect(createHttpEndpoint({ address }));
    for (let round = 0; round < 3; round++)
      expect(await call(session, 'web')).toEqual({
        ok: false,
        kind: 'error',
        message: 'Could not fetch the page.',
        outside: true,
      });
    await session.close();
    expect(state).toEqual({ started: 1, open: new Set() });
  });

  test('a session that the server has forgotten is replaced', async () => {
    const { address, state } = await serveWithSessions();
    const session = connect(createHttpEndpoint({ address }));
    await session.refresh();
    state.open.clear();
    expect((await session.listTools()).ok).toBe(true);
    expect(state.started).toBe(2);
  });

  test('a header is sent, and its value is in no result and no traffic', async () => {
    const { address } = await serveWithSessions();
    const traffic = [];
    const session = connect(
      createHttpEndpoint({ address, headers: { 'X-Api-Key': 'key-12345678' } }),
      { onTraffic: (entry) => traffic.push(entry) },
    );
    expect((await call(session, 'echo')).value.content[0].text).toBe('You sent [secret]');
    expect(traffic.at(-1)).toMatchObject({
      kind: 'received',
      text: expect.stringContaining('You sent [secret]'),
    });
  });

  test("a failure does not name the server's address, which may hold a key", async () => {
    const address = `${await serve(async () => new Response('No', { status: 500 }))}/key-7315`;
    const { message } = await connect(createHttpEndpoint({ address })).listTools();
    expect(message).toMatch(/^The MCP server failed. It answered 500/);
    expect(message).not.toContain('key-7315');
  });

  test('a server of the second generation alone is called, and can ask for input', async () => {
    const requestedSchema = { type: 'object', properties: { name: { type: 'string' } } };
    const handler = createMcpHandler(
      () => {
        const server = new McpServer({ name: 'new', version: '1' });
        server.registerTool(
          'greet',
          { inputSchema: fromJsonSchema(inputSchema) },
          (_args, context) => {
            const given = acceptedContent(context.mcpReq.inputResponses, 'who');
            if (given) return { content: [{ type: 'text', text: `Hello, ${given.name}` }] };
            return inputRequired({
              inputRequests: { who: inputRequired.elicit({ message: 'Who?', requestedSchema }) },
            });
          },
        );
        return server;
      },
      { legacy: 'reject' },
    );
    const session = connect(
      createHttpEndpoint({ address: await serve((request) => handler.fetch(request)) }),
    );
    expect((await session.refresh()).value.identity).toBe('new 1, MCP 2026-07-28');
    const elicit = vi.fn(async () => ({ name: 'Ann' }));
    expect((await call(session, 'greet', { elicit })).value.content[0].text).toBe('Hello, Ann');
    expect(elicit).toHaveBeenCalledWith({ title: 'Who?', schema: requestedSchema });
  });
});

describe('over stdio', () => {
  /** `onCall` is the body of the function that answers `tools/call`. */
  const program = (onCall, first = '') => {
    const source = `${first}
      const send = (body) => console.log(JSON.stringify({ jsonrpc: '2.0', ...body }));
      let tools = [{ name: 'a', inputSchema: { type: 'object' } }];
      require('readline').createInterface(process.stdin).on('line', (line) => {
        const { id, method, params } = JSON.parse(line);
        if (method === 'initialize') send({ id, result: { protocolVersion: '2025-06-18', capabilities: { tools: { listChanged: true } }, serverInfo: { name: 'p', version: '1' } } });
        else if (method === 'tools/list') send({ id, result: { tools } });
        else if (method === 'tools/call') { ${onCall} }
        else if (method === 'notifications/cancelled') console.error('Cancelled');
        // Some servers end when the first request is not the handshake.
        else if (id !== undefined) process.exit(1);
      });`;
    return createStdioEndpoint({
      command: process.execPath,
      args: ['-e', source],
      env: { API_KEY: 'key-12345678' },
    });
  };

  /** Settles with the first report that `matches` accepts. */
  function watchFor(matches) {
    let listener;
    const seen = new Promise(
      (resolve) => (listener = (report) => matches(report) && resolve(report)),
    );
    return { seen, listener };
  }

  test('a program that is missing, or that ends or hangs at its start, is reported with its log', async () => {
    const start = (command, source) =>
      connect(createStdioEndpoint({ command, args: ['-e', source], env: {} }), {}, 1000).refresh();
    expect((await start('no-such-program', '')).message).toContain('no-such-program was not found');
    expect(
      (await start(process.execPath, 'console.error("No disk"); process.exit(3)')).message,
    ).toMatch(/exit code 3\. Its log ends:\nNo disk$/);
    expect(
      await start(process.execPath, 'console.error("Loading"); process.stdin.resume()'),
    ).toMatchObject({
      kind: 'timeout',
      message: expect.stringMatching(/within 1 s of starting\. Its log ends:\nLoading$/),
    });
  });

  test('a crash is reported without secrets, and the next request starts the server again', async () => {
    const session = connect(
      program(
        'console.error("Bad key " + process.env.API_KEY); process.exit(2)',
        'console.log("Banner");',
      ),
    );
    expect((await call(session, 'a')).message).toMatch(
      /exit code 2\. Its log ends:\nBad key \[secret\]$/,
    );
    expect((await session.listTools()).ok).toBe(true);
  });

  test('a silent call times out, and a stopped one is cancelled', async () => {
    const { seen, listener } = watchFor(({ text }) => text === 'Cancelled');
    const progress =
      'send({ method: "notifications/progress", params: { progressToken: params._meta.progressToken, progress: 1 } })';
    const session = connect(program(`if (params.name === 'a') ${progress}`), {
      onTraffic: listener,
    });
    const stop = new AbortController();
    expect(
      (await call(session, 'a', { signal: stop.signal, onProgress: () => stop.abort() })).ok,
    ).toBe(false);
    await seen;
    expect(await call(session, 'b', {}, 20)).toMatchObject({
      kind: 'timeout',
      message: expect.stringContaining('no progress for 0.02 s'),
    });
  });

  test('a change to the list of tools is reported', async () => {
    const { seen, listener } = watchFor(({ offer }) => offer?.tools.length === 0);
    const change =
      'tools = []; send({ method: "notifications/tools/list_changed" }); send({ id, result: { content: [] } })';
    await call(connect(program(change), { onStatus: listener }), 'a');
    expect((await seen).state).toBe('connected');
  });

  test.skipIf(process.platform !== 'linux')(
    'closing ends a server that ignores signals, and its children',
    async () => {
      const file = path.join(mkdtempSync(path.join(tmpdir(), 'paddock-')), 'pids');
      const stubborn = 'process.on("SIGTERM", () => {}); setInterval(() => {}, 1000);';
      const spawnChild = `const child = require('child_process').spawn(process.execPath, ['-e', '${stubborn}'], { stdio: 'inherit' });
      require('fs').writeFileSync(${JSON.stringify(file)}, process.pid + ' ' + child.pid); ${stubborn} send({ id, result: { content: [] } })`;
      const session = connect(program(spawnChild));
      await call(session, 'a');
      const isRunning = (pid) => {
        try {
          return readFileSync(`/proc/${pid}/cmdline`).length > 0;
        } catch {
          return false;
        }
      };
      const pids = readFileSync(file, 'utf8').split(' ');
      expect(pids.map(isRunning)).toEqual([true, true]);
      await session.close();
      expect(pids.map(isRunning)).toEqual([false, false]);
    },
  );
});

test('progress and questions keep a call alive, but not beyond ten minutes', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => vi.useRealTimers());
  const [calls, timer] = [new OpenCalls(), new CallTimer(60_000)];
  calls.add(timer, hooks({ elicit: async () => void vi.advanceTimersByTime(3_600_000) }));
  expect(await calls.elicit({ message: 'Well?' })).toEqual({ action: 'decline' });
  for (let round = 0; round < 11; round++) {
    vi.advanceTimersByTime(50_000);
    calls.keepAlive(timer);
  }
  expect(timer.signal.aborted).toBe(false);
  vi.advanceTimersByTime(50_000);
  expect(timer.signal.reason).toBe('The call ran for the limit of 10 minutes.');
});
