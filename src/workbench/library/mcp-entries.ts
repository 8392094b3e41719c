import { fingerprint } from '../../formats/fingerprint';
import type { McpTool } from '../../tools/mcp/session';
import { toToolName } from '../../tools/tool';
import { hasSameContent, pickContent } from '../../tools/versions';
import { nextOrder, unusedName, type Library, type ToolEntry } from './library';

/** Begins the address of a server that the `paddock` command runs. The server's name follows. */
export const COMMAND_SERVER = 'paddock:';

/** A server that the page talks to has no name, and goes by its address. */
export function serverName(address: string): string {
  return address.startsWith(COMMAND_SERVER) ? address.slice(COMMAND_SERVER.length) : address;
}

/**
 * Builds the library entries for the tools that an MCP server lists. A tool that is already in the
 * library keeps its key and its local name, but loses its grant if its definition has changed. An
 * imported MCP tool that has no server yet is connected to this one if the names match.
 */
export function buildMcpEntries(
  library: Library,
  address: string,
  listed: readonly McpTool[],
): ToolEntry[] {
  const entries: ToolEntry[] = [];
  for (const { remoteName, tool } of listed) {
    const mcp = { address, name: remoteName };
    const others = library.tools.filter(({ key }) => !entries.some((entry) => entry.key === key));
    const known =
      others.find((entry) => entry.mcp?.address === address && entry.mcp.name === remoteName) ??
      others.find(
        ({ mcp, definition }) =>
          !mcp && definition.language === 'mcp' && definition.name === tool.name,
      );
    if (known) {
      const grants = hasSameContent(known.definition, tool) ? known.grants : undefined;
      entries.push({
        ...known,
        mcp,
        grants,
        definition: { ...known.definition, ...pickContent(tool) },
      });
    } else {
      const name = chooseName(
        { ...library, tools: [...library.tools, ...entries] },
        address,
        tool.name,
      );
      const order = nextOrder(library.tools) + entries.length;
      // Two tabs may add the same tool at once, and must not make two entries of it.
      const key = `mcp-${fingerprint(`${address} ${remoteName}`)}`;
      entries.push({ key, enabled: true, order, mcp, definition: { ...tool, name } });
    }
  }
  return entries;
}

/** A tool keeps its own name unless that is taken. It then gets its server's name in front, if the server has one. */
function chooseName(library: Library, address: string, name: string): string {
  const isTaken = library.tools.some(({ definition }) => definition.name === name);
  const server = address.startsWith(COMMAND_SERVER) && address.slice(COMMAND_SERVER.length);
  return unusedName(library, 'tools', isTaken && server ? toToolName(`${server}_${name}`) : name);
}
