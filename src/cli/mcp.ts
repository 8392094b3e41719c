/** The servers of `--mcp`. This is the only place where a program that the user has named is started. */
import { homedir } from 'node:os';
import path from 'node:path';
import { parseEnv } from 'node:util';
import type { InstalledTool } from '../tools/environment';
import { readMcpConfig, type ConfiguredServer } from '../tools/mcp/config';
import { McpConnection } from '../tools/mcp/connection';
import { createHttpEndpoint } from '../tools/mcp/http';
import type { SignInOptions } from '../tools/mcp/oauth';
import { runMcpTool } from '../tools/mcp/run-tool';
import type { McpListener, McpSession } from '../tools/mcp/session';
import { createStdioEndpoint } from '../tools/mcp/stdio';
import type { Library, ToolEntry } from '../workbench/library/library';
import { buildMcpEntries, COMMAND_SERVER } from '../workbench/library/mcp-entries';
import { CommandError, unwrapInput } from './command';
import { readText } from './inputs';
import { printNotice } from './output';

export async function loadMcpServers(files: readonly string[]): Promise<ConfiguredServer[]> {
  const servers = new Map<string, ConfiguredServer>();
  for (const file of files) {
    const folder = path.dirname(path.resolve(file));
    // Editors keep the file in a hidden folder of the workspace.
    const workspaceFolder = /^\.(vscode|cursor)$/.test(path.basename(folder))
      ? path.dirname(folder)
      : folder;
    const builtIn = {
      workspaceFolder,
      workspaceFolderBasename: path.basename(workspaceFolder),
      userHome: homedir(),
      pathSeparator: path.sep,
      '/': path.sep,
    };
    const variables = new Map(Object.entries({ ...builtIn, ...process.env }));
    const config = unwrapInput(
      readMcpConfig(await readText(file, file), (name) => variables.get(name)),
      file,
    );
    for (const note of config.notes) printNotice(`${file}: ${note}`);
    if (config.servers.length === 0)
      throw new CommandError(2, `${file} names no server that Paddock can use.`);
    for (const server of config.servers)
      servers.set(server.name, await withEnvFile(server, workspaceFolder));
  }
  return [...servers.values()];
}

async function withEnvFile(server: ConfiguredServer, folder: string): Promise<ConfiguredServer> {
  if (!('command' in server) || !server.envFile) return server;
  const file = path.resolve(folder, server.envFile);
  const fromFile = parseEnv(await readText(file, file)) as Record<string, string>;
  return { ...server, env: { ...fromFile, ...server.env } };
}

export function createSession(
  server: ConfiguredServer,
  listener?: McpListener,
  signIn?: SignInOptions,
): McpSession {
  return new McpConnection(
    'command' in server ? createStdioEndpoint(server) : createHttpEndpoint(server, signIn),
    listener,
  );
}

export interface McpTools {
  /** The given library, with the servers' tools. */
  library: Library;
  /** Connects a tool to its server, if it has one. */
  connect: (entry: ToolEntry, installed: InstalledTool) => InstalledTool;
}

/** Runs `action` with the tools of the servers, and then ends the servers. It is an error if one cannot be started. */
export async function withMcpTools<T>(
  files: readonly string[],
  library: Library,
  signal: AbortSignal,
  action: (tools: McpTools) => Promise<T>,
): Promise<T> {
  const servers = (await loadMcpServers(files)).map((server) => ({
    name: server.name,
    address: COMMAND_SERVER + server.name,
    session: createSession(server),
  }));
  const closeAll = (): Promise<unknown> =>
    Promise.all(servers.map(({ session }) => session.close()));

  function connect({ mcp }: ToolEntry, installed: InstalledTool): InstalledTool {
    const server = servers.find(({ address }) => address === mcp?.address);
    if (!mcp || !server) return installed;
    // The flag `--grant` cannot spell out a tool's whole definition, so it names the tool or its server.
    const isAllowed = ['run', `run ${installed.tool.name}`, `run ${server.name}`].some((grant) =>
      installed.hasGrant(grant),
    );
    const allowed = { ...installed, hasGrant: () => isAllowed };
    const remote = {
      session: server.session,
      place: `on the MCP server "${server.name}"`,
      remoteName: mcp.name,
      installed: allowed,
    };
    return { ...installed, remote: (args, scope) => runMcpTool(remote, args, scope) };
  }

  const started = new AbortController();
  signal.addEventListener('abort', () => void closeAll(), started);
  try {
    const offers = await Promise.all(
      servers.map(async (server) => ({ ...server, offer: await server.session.refresh() })),
    );
    started.abort();
    if (signal.aborted) throw new CommandError(1, 'Stopped.');
    let { tools } = library;
    for (const { name, address, offer } of offers) {
      if (!offer.ok) throw new CommandError(1, `${name}: ${offer.message}`);
      const entries = buildMcpEntries({ ...library, tools }, address, offer.value.tools);
      for (const { mcp, definition } of entries)
        if (mcp?.name !== definition.name)
          printNotice(`The tool ${mcp?.name} of ${name} is called ${definition.name} here.`);
      tools = [
        ...tools.filter(({ key }) => !entries.some((entry) => entry.key === key)),
        ...entries,
      ];
    }
    return await action({ library: { ...library, tools }, connect });
  } finally {
    await closeAll();
  }
}
