/** Reads the lists of MCP servers that Claude Desktop, Cursor, LM Studio and VS Code keep. */
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { isJsonObject, valueAt, type Json } from '../../formats/json';
import { errorMessage, InputError, type Result } from '../../formats/result';
import { checkAgainstSchema } from '../../formats/schema-check';

/** A server that speaks Streamable HTTP. */
export interface HttpServer {
  address: string;
  token?: string;
  headers?: Record<string, string>;
  /** For OAuth, if the authorisation server does not register clients by itself. */
  clientId?: string;
  clientSecret?: string;
}

/** A server that is started as a program, and speaks over its standard input and output. */
export interface StdioServer {
  command: string;
  args: string[];
  env: Record<string, string>;
  /** A file with more variables. Those in `env` take precedence. */
  envFile?: string;
  cwd?: string;
}

export type ConfiguredServer = { name: string } & (HttpServer | StdioServer);

export interface McpConfig {
  servers: ConfiguredServer[];
  /** Why each of the other entries is left out. */
  notes: string[];
}

/** Gives the value of a variable such as `HOME` or `workspaceFolder`. */
type LookUpVariable = (name: string) => string | undefined;

type Scalars = Record<string, string | number | boolean | null>;

interface Entry {
  type?: string;
  command?: string;
  args?: (string | number)[];
  env?: Scalars;
  envFile?: string;
  cwd?: string;
  url?: string;
  serverUrl?: string;
  headers?: Scalars;
  auth?: { CLIENT_ID?: string; CLIENT_SECRET?: string };
  disabled?: boolean;
}

const text = { type: 'string' };
const scalars = {
  type: 'object',
  additionalProperties: { type: ['string', 'number', 'boolean', 'null'] },
};
const ENTRY_SCHEMA = {
  type: 'object',
  properties: {
    type: text,
    command: text,
    args: { type: 'array', items: { type: ['string', 'number'] } },
    env: scalars,
    envFile: text,
    cwd: text,
    url: text,
    serverUrl: text,
    headers: scalars,
    auth: { type: 'object', properties: { CLIENT_ID: text, CLIENT_SECRET: text } },
    disabled: { type: 'boolean' },
  },
};

export const OLD_TRANSPORT =
  'uses the old SSE transport, which MCP has deprecated and Paddock does not speak. Use its Streamable HTTP address, which often ends in /mcp.';

/** The text may have comments and trailing commas. */
export function readMcpConfig(source: string, lookUp: LookUpVariable): Result<McpConfig> {
  const errors: ParseError[] = [];
  const json = parse(source, errors, { allowTrailingComma: true }) as Json | undefined;
  const [error] = errors;
  if (error) {
    const line = source.slice(0, error.offset).split('\n').length;
    return {
      ok: false,
      message: `Line ${line} is not valid JSON (${printParseErrorCode(error.error)}).`,
    };
  }
  const entries = [['mcpServers'], ['servers'], ['mcp', 'servers']]
    .map((keys) => valueAt(json, keys))
    .find(isJsonObject);
  if (!entries) return { ok: false, message: 'There is no "mcpServers" or "servers" object.' };

  const config: McpConfig = { servers: [], notes: [] };
  for (const [name, given] of Object.entries(entries)) {
    const entry = checkAgainstSchema<Entry>(ENTRY_SCHEMA, given, 'The entry');
    if (!entry.ok) return { ok: false, message: `${name}: ${entry.message}` };
    const { disabled, type } = entry.value;
    try {
      if (disabled) config.notes.push(`${name} is disabled.`);
      else if (type === 'sse') config.notes.push(`${name} ${OLD_TRANSPORT}`);
      else
        config.servers.push({ name, ...toServer(entry.value, (value) => expand(value, lookUp)) });
    } catch (thrown) {
      return { ok: false, message: `${name}: ${errorMessage(thrown)}` };
    }
  }
  return { ok: true, value: config };
}

function toServer(entry: Entry, fill: (value: string) => string): HttpServer | StdioServer {
  const { command, args = [], env, envFile, cwd, headers, auth, url = entry.serverUrl } = entry;
  const fillEach = (values: Scalars = {}): Record<string, string> =>
    Object.fromEntries(
      Object.entries(values).flatMap(([key, value]) =>
        value === null ? [] : [[key, fill(String(value))]],
      ),
    );
  if (command)
    return {
      command: fill(command),
      args: args.map((arg) => fill(String(arg))),
      env: fillEach(env),
      envFile: envFile && fill(envFile),
      cwd: cwd && fill(cwd),
    };
  if (!url) throw new InputError('The entry needs a "command" or a "url".');
  const address = fill(url);
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address))
    throw new InputError('The "url" must be an http or https address.');
  return {
    address: new URL(address).href,
    headers: fillEach(headers),
    clientId: auth?.CLIENT_ID && fill(auth.CLIENT_ID),
    clientSecret: auth?.CLIENT_SECRET && fill(auth.CLIENT_SECRET),
  };
}

/** Fills in `${NAME}`, `${env:NAME}` and `${NAME:-default}`. VS Code's `${input:some-key}` is read from `SOME_KEY`. */
function expand(value: string, lookUp: LookUpVariable): string {
  return value.replace(
    /\$\{(?:(env|input):)?([^{}]+?)(?::-([^{}]*))?\}/g,
    (whole, kind: string | undefined, given: string, fallback: string | undefined) => {
      const name = kind === 'input' ? given.toUpperCase().replace(/\W/g, '_') : given;
      const found = fallback === undefined ? lookUp(name) : lookUp(name) || fallback;
      if (found === undefined)
        throw new InputError(`${whole} needs the variable ${name}, which is not set.`);
      return found;
    },
  );
}

const SECRET_NAME = /auth|key|token|secret|pass|credential|cookie/i;

/** The values of a server's configuration that must appear in no log, result or export. */
export function listSecretValues(server: HttpServer | StdioServer): string[] {
  const named =
    'command' in server
      ? server.env
      : {
          ...Object.fromEntries(new URL(server.address).searchParams),
          ...server.headers,
          token: server.token,
          secret: server.clientSecret,
        };
  return Object.entries(named).flatMap(([name, value]) =>
    value && SECRET_NAME.test(name) ? value : [],
  );
}
