import { newId } from '../../agent';
import type { McpTool } from '../../tools/mcp/clients';
import { hasSameContent, pickContent } from '../../tools/versions';
import { nextOrder, unusedName, type Library, type ToolEntry } from './library';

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
      const name = unusedName(
        { ...library, tools: [...library.tools, ...entries] },
        'tools',
        tool.name,
      );
      const order = nextOrder(library.tools) + entries.length;
      entries.push({ key: newId(), enabled: true, order, mcp, definition: { ...tool, name } });
    }
  }
  return entries;
}
