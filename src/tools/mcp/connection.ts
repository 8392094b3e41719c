import './zod-without-eval';
import {
  Client,
  ProtocolError,
  SdkError,
  SdkErrorCode,
  SdkHttpError,
  type VersionNegotiationOptions,
} from '@modelcontextprotocol/client';
import { parseJson, type Json, type JsonObject } from '../../formats/json';
import { errorMessage } from '../../formats/result';
import type { Endpoint, OpenTransport } from './endpoint';
import { listTools, readOffer } from './offer';
import { CallTimer, OpenCalls } from './open-calls';
import type {
  McpCall,
  McpCallHooks,
  McpFailure,
  McpListener,
  McpOffer,
  McpResult,
  McpSession,
  McpStatus,
  McpTool,
} from './session';
import { TrafficLog } from './traffic';

/** `npx` may have to download a server before it starts. */
const START_MS = 30_000;
/** Some older programs ignore the question that asks for their version. */
const PROGRAM_PROBE_MS = 3000;
/** The longest delay that a timer takes. `CallTimer` limits a tool call in place of the SDK. */
const NO_TIMEOUT = 2 ** 31 - 1;

interface Link extends OpenTransport {
  client: Client;
}

/** A session with one server, in whichever generation of the protocol the server speaks. */
export class McpConnection implements McpSession {
  readonly #endpoint: Endpoint;
  readonly #listener: McpListener;
  readonly #startMs: number;
  readonly #traffic: TrafficLog;
  readonly #openCalls = new OpenCalls();
  #connecting?: Promise<Link>;
  /** The link that is open, or is being opened. */
  #link?: Link;
  #offer?: McpOffer;
  #timesClosed = 0;

  constructor(endpoint: Endpoint, listener: McpListener = {}, startMs = START_MS) {
    this.#endpoint = endpoint;
    this.#listener = listener;
    this.#startMs = startMs;
    this.#traffic = new TrafficLog(() => endpoint.listSecrets(), listener.onTraffic);
  }

  async refresh(): Promise<McpResult<McpOffer>> {
    const read = await this.#readSafely(readOffer);
    if (read.ok) this.#setStatus({ state: 'connected', offer: read.value });
    else if (read.kind !== 'denied' && read.kind !== 'stopped')
      this.#setStatus({ state: 'failed', message: read.message });
    return read;
  }

  async listTools(): Promise<McpResult<McpTool[]>> {
    // After a failure, the status must be told that the server is back.
    if (this.#offer) return this.#readSafely(listTools);
    const read = await this.refresh();
    return read.ok ? { ok: true, value: read.value.tools } : read;
  }

  async callTool(
    { timeoutMs, ...call }: McpCall,
    hooks: McpCallHooks,
  ): Promise<McpResult<JsonObject>> {
    const timer = new CallTimer(timeoutMs);
    this.#openCalls.add(timer, hooks);
    const result = await this.#request(async (client) => {
      const answer = await client.callTool(call, {
        signal: AbortSignal.any([hooks.signal, timer.signal]),
        timeout: NO_TIMEOUT,
        onprogress: ({ progress, total, message }) => {
          this.#openCalls.keepAlive(timer);
          hooks.onProgress({
            done: progress,
            total,
            message: message && this.#traffic.scrub(message),
          });
        },
      });
      return this.#withoutSecrets(answer) as JsonObject;
    });
    this.#openCalls.remove(timer);
    if (result.ok || hooks.signal.aborted || !timer.signal.aborted) return result;
    return this.#fail('timeout', String(timer.signal.reason));
  }

  getPrompt(name: string, args: Record<string, string>): Promise<McpResult<JsonObject[]>> {
    return this.#readSafely(async (client) => {
      const { messages } = await client.getPrompt({ name, arguments: args });
      return this.#withoutSecrets(messages.map(({ content }) => content)) as JsonObject[];
    });
  }

  readResource(uri: string): Promise<McpResult<JsonObject[]>> {
    return this.#readSafely(async (client) => {
      const { contents } = await client.readResource({ uri });
      return this.#withoutSecrets(
        contents.map((resource) => ({ type: 'resource', resource })),
      ) as JsonObject[];
    });
  }

  async finishSignIn(query: string): Promise<McpResult<McpOffer>> {
    try {
      if (!(await this.#endpoint.signIn?.finish(new URLSearchParams(query))))
        return { ok: false, kind: 'error', message: 'The answer is for another sign-in.' };
    } catch (error) {
      const message = `The sign-in failed. ${this.#traffic.scrub(errorMessage(error))}`;
      this.#setStatus({ state: 'failed', message });
      return { ok: false, kind: 'error', message };
    }
    return this.refresh();
  }

  async close(): Promise<void> {
    this.#timesClosed++;
    this.#setStatus({ state: 'closed' });
    await this.#disconnect();
  }

  /** A kept session may have expired. A request that only reads has no effect, so it is safe to try a new session. */
  async #readSafely<T>(read: (client: Client) => Promise<T>): Promise<McpResult<T>> {
    const hadSession = !!this.#offer;
    const result = await this.#request(read);
    const wasLost = !result.ok && result.kind === 'error' && hadSession && !this.#connecting;
    if (!wasLost) return result;
    const reconnected = await this.refresh();
    return reconnected.ok ? this.#request(read) : reconnected;
  }

  async #request<T>(send: (client: Client) => Promise<T>): Promise<McpResult<T>> {
    const connecting = (this.#connecting ??= this.#connect());
    const timesClosed = this.#timesClosed;
    let isConnected = false;
    try {
      const { client } = await connecting;
      isConnected = true;
      return { ok: true, value: await send(client) };
    } catch (error) {
      if (this.#timesClosed > timesClosed)
        return {
          ok: false,
          kind: 'stopped',
          message: 'The session with the MCP server was closed.',
        };
      const failure = this.#toFailure(error, isConnected);
      // An error that the server sent, or a call that was given up, leaves the session as it was.
      const isSessionLost = !isConnected || isTransportFailure(error);
      if (isSessionLost && this.#connecting === connecting) {
        if (failure.kind !== 'denied')
          this.#setStatus({ state: 'failed', message: failure.message });
        await this.#disconnect();
      }
      return failure;
    }
  }

  /** First asks the server which generation it speaks. The question can end an older server, or come too early for a slow one. */
  async #connect(): Promise<Link> {
    this.#setStatus({ state: 'connecting' });
    try {
      return await this.#open((isProgram) => ({
        mode: 'auto',
        probe: isProgram ? { timeoutMs: PROGRAM_PROBE_MS } : {},
      }));
    } catch (error) {
      const isFinal =
        isTimeout(error) || !!this.#endpoint.signIn?.findUrl(error) || !this.#connecting;
      if (isFinal) throw error;
      const failed = this.#link;
      this.#link = undefined;
      await closeLink(failed);
      if (!this.#connecting) throw error;
      return this.#open(() => ({ mode: error instanceof ProtocolError ? 'auto' : 'legacy' }));
    }
  }

  async #open(negotiate: (isProgram: boolean) => VersionNegotiationOptions): Promise<Link> {
    this.#traffic.clearTail();
    const opened = this.#endpoint.open(this.#traffic.addLogLine);
    const onChange = {
      autoRefresh: false,
      onChanged: () => void (this.#link === link && this.refresh()),
    };
    const client = new Client(
      { name: 'paddock', version: '1' },
      {
        capabilities: { elicitation: { form: { applyDefaults: true }, url: {} } },
        versionNegotiation: negotiate('pid' in opened.transport),
        listChanged: { tools: onChange, prompts: onChange, resources: onChange },
        logger: {},
      },
    );
    const link: Link = (this.#link = { ...opened, client });
    client.setRequestHandler('elicitation/create', ({ params }) => this.#openCalls.elicit(params));
    this.#traffic.watch(opened.transport);
    await client.connect(opened.transport, { timeout: this.#startMs });
    client.onclose = () => {
      if (this.#link !== link) return;
      this.#link = this.#connecting = undefined;
      const { message } = this.#toFailure(new Error('It closed the connection.'), true);
      this.#setStatus({ state: 'failed', message });
    };
    return link;
  }

  async #disconnect(): Promise<void> {
    const link = this.#link;
    this.#link = this.#connecting = undefined;
    await closeLink(link);
  }

  #toFailure(error: unknown, isConnected: boolean): McpFailure {
    const signInUrl = this.#endpoint.signIn?.findUrl(error);
    if (signInUrl) {
      this.#setStatus({ state: 'needs-sign-in', signInUrl });
      return {
        ok: false,
        kind: 'denied',
        message: 'The MCP server needs the user to sign in, on the Tools screen.',
      };
    }
    if (isConnected && error instanceof ProtocolError)
      return {
        ok: false,
        kind: 'error',
        message: this.#traffic.scrub(error.message),
        outside: true,
      };
    if (isTimeout(error))
      return this.#fail(
        'timeout',
        isConnected
          ? 'It did not answer in time.'
          : `It did not answer within ${this.#startMs / 1000} s of starting.`,
      );
    return this.#fail('error', this.#endpoint.explain(error) ?? errorMessage(error));
  }

  /** The reason and the log may both quote the server. */
  #fail(kind: McpFailure['kind'], reason: string): McpFailure {
    const message = `The MCP server failed. ${this.#traffic.scrub(reason)}${this.#traffic.tail}`;
    return { ok: false, kind, message, outside: true };
  }

  #withoutSecrets(answer: object): Json {
    const json = JSON.stringify(answer, (_key, value: unknown) =>
      typeof value === 'string' ? this.#traffic.scrub(value) : value,
    );
    const value = parseJson(json);
    if (value === undefined) throw new ProtocolError(-32603, 'The answer is nested too deeply.');
    return value;
  }

  #setStatus(status: McpStatus): void {
    this.#offer = status.state === 'connected' ? status.offer : undefined;
    this.#listener.onStatus?.(status);
  }
}

async function closeLink(link: Link | undefined): Promise<void> {
  await link?.endSession?.().catch(() => undefined);
  await link?.client.close().catch(() => undefined);
  // A client that failed to connect has not taken its transport over.
  await link?.transport.close().catch(() => undefined);
}

function isTimeout(error: unknown): boolean {
  return error instanceof SdkError && error.code === SdkErrorCode.RequestTimeout;
}

/** A server answers 404, or often 400, to a session that it no longer knows. */
function isTransportFailure(error: unknown): boolean {
  return (
    error instanceof TypeError ||
    (error instanceof SdkHttpError && [400, 404].includes(error.status))
  );
}
