import './zod-without-eval';
import {
  Client,
  SdkHttpError,
  StreamableHTTPClientTransport,
  type CallToolResult,
} from '@modelcontextprotocol/client';
import type { CallScope, Outcome } from '../../agent';
import { canonicalJson, isJsonObject, parseJson, type JsonObject } from '../../formats/json';
import { errorMessage } from '../../formats/result';
import { exceedsBytes, tooLarge } from '../../sandbox/protocol/errors';
import type { InstalledTool } from '../environment';
import { toFailure } from '../failure-error';
import { CallGrants } from '../grants';
import { resolveLimits, type Tool } from '../tool';

export interface McpServer {
  address: string;
  token?: string;
}

/** A tool of an MCP server: its name on the server, and its definition as Paddock offers it. */
export interface McpTool {
  remoteName: string;
  tool: Tool;
}

const TIMEOUT_MS = 15_000;

/**
 * Talks to MCP servers over Streamable HTTP. Connections are kept open, because a server may hold
 * state in them.
 */
export class McpClients {
  readonly #clients = new Map<string, Promise<Client>>();

  /** Lists a server's tools. Errors are fit to show to the user. */
  async list(server: McpServer, signal?: AbortSignal): Promise<McpTool[]> {
    const listOnce = (): Promise<McpTool[]> =>
      this.#withClient(server, (client) => listTools(client, signal));
    // A kept connection may have expired. Listing has no effect, so it is safe to try a new one.
    return this.#clients.has(canonicalJson(server)) ? listOnce().catch(listOnce) : listOnce();
  }

  /**
   * Runs a tool on its server, once the user allows it. The grant contains the whole definition, so
   * it lapses if the server changes the tool. `onDefinitionAccepted` receives the new definition
   * when the user accepts it.
   */
  async call(
    server: McpServer,
    remoteName: string,
    installed: InstalledTool,
    args: JsonObject,
    scope: CallScope,
    onDefinitionAccepted: (tool: Tool) => void,
  ): Promise<Outcome> {
    const { signal } = scope;
    const { timeMs, resultBytes } = resolveLimits(installed.tool);
    try {
      const current = (await this.list(server, signal)).find(
        (offered) => offered.remoteName === remoteName,
      )?.tool;
      if (!current)
        return {
          ok: false,
          failure: { kind: 'load-error', message: 'Its MCP server no longer has this tool.' },
        };
      const { description, parameters } = current;
      const definition = canonicalJson([description, parameters]);
      const changed =
        definition !== canonicalJson([installed.tool.description, installed.tool.parameters]);
      const note = changed
        ? `Its definition at ${server.address} has changed. It now reads: ${description} ${JSON.stringify(parameters)}`
        : `It runs at ${server.address}, outside the sandbox.`;
      await new CallGrants(installed).require(`run ${definition}`, args, scope, note);
      if (changed) onDefinitionAccepted({ ...installed.tool, description, parameters });

      const result = await this.#withClient(server, (client) =>
        client.callTool({ name: remoteName, arguments: args }, { signal, timeout: timeMs }),
      );
      const content = readContent(result);
      if (exceedsBytes(content, resultBytes))
        return { ok: false, failure: tooLarge('The result is', resultBytes).error };
      if (result.isError)
        return { ok: false, failure: { kind: 'error', message: content }, outside: true };
      return {
        ok: true,
        content,
        outside: true,
        ...(typeof parseJson(content) === 'object' && { json: true }),
      };
    } catch (error) {
      const failure = toFailure(error);
      let { kind } = failure;
      if (signal.aborted) kind = 'stopped';
      else if (/timed out/i.test(failure.message)) kind = 'timeout';
      // An outcome goes to the model and into exports, and an address may hold a key.
      const message = failure.message
        .replace(` at ${server.address}`, '')
        .replaceAll(server.address, 'its address');
      return { ok: false, failure: { ...failure, kind, message } };
    }
  }

  async #withClient<T>(server: McpServer, action: (client: Client) => Promise<T>): Promise<T> {
    const key = canonicalJson(server);
    const connecting = this.#clients.get(key) ?? connect(server);
    this.#clients.set(key, connecting);
    try {
      return await action(await connecting);
    } catch (error) {
      this.#clients.delete(key);
      throw new Error(`The MCP server at ${server.address} failed. ${explainError(error)}`, {
        cause: error,
      });
    }
  }
}

function explainError(error: unknown): string {
  if (error instanceof SdkHttpError) {
    const hints: Partial<Record<number, string>> = {
      401: 'Check the token.',
      404: 'Check the path, which is often /mcp.',
    };
    return `It answered ${error.status}. ${hints[error.status] ?? error.message}`;
  }
  return /fetch|NetworkError|Load failed/i.test(errorMessage(error))
    ? "It is down, or does not allow this page's origin and the Mcp headers (CORS)."
    : errorMessage(error);
}

async function connect({ address, token }: McpServer): Promise<Client> {
  const client = new Client({ name: 'paddock', version: '1' });
  const headers = token ? { Authorization: `Bearer ${token}` } : undefined;
  const transport = new StreamableHTTPClientTransport(new URL(address), {
    requestInit: { headers, credentials: 'omit', redirect: 'error' },
  });
  await client.connect(transport, { timeout: TIMEOUT_MS });
  return client;
}

async function listTools(client: Client, signal?: AbortSignal): Promise<McpTool[]> {
  const { tools } = await client.listTools(undefined, {
    signal,
    timeout: TIMEOUT_MS,
    cacheMode: 'bypass',
  });
  return tools.map(({ name, description = '', inputSchema }) => {
    const schema = parseJson(JSON.stringify(inputSchema));
    const safeName = name
      .replace(/[^\w.-]/g, '_')
      .replace(/^(?![A-Za-z_])/, '_')
      .slice(0, 64);
    return {
      remoteName: name,
      tool: {
        name: safeName,
        description,
        parameters: isJsonObject(schema) ? schema : {},
        source: '',
        language: 'mcp',
      },
    };
  });
}

/** Turns a result into text for the model. Parts that are not text are replaced by a note. */
function readContent({ content, structuredContent }: CallToolResult): string {
  const texts = content.map((part) => {
    if (part.type === 'text') return part.text;
    if (part.type === 'resource' && 'text' in part.resource) return part.resource.text;
    return part.type === 'resource_link'
      ? part.uri
      : `[A result of the type ${part.type} was left out.]`;
  });
  return texts.length > 0 || structuredContent === undefined
    ? texts.join('\n')
    : JSON.stringify(structuredContent);
}
