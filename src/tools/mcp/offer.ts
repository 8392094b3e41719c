/** Reads what a connected server lists, in Paddock's own terms. */
import type { Client } from '@modelcontextprotocol/client';
import { isJsonObject, parseJson, valueAt, type Json } from '../../formats/json';
import { toToolName } from '../tool';
import type { McpOffer, McpResource, McpTool } from './session';

const LIST_OPTIONS = { timeout: 15_000, cacheMode: 'refresh' } as const;

export async function readOffer(client: Client): Promise<McpOffer> {
  const { prompts: hasPrompts, resources: hasResources } = client.getServerCapabilities() ?? {};
  const { name = 'A server', version = '' } = client.getServerVersion() ?? {};
  // Many servers declare a capability and then refuse one of its lists. Their tools still work.
  const [tools, prompts, resources, templates] = await Promise.all([
    listTools(client),
    hasPrompts && client.listPrompts(undefined, LIST_OPTIONS).catch(() => undefined),
    hasResources && client.listResources(undefined, LIST_OPTIONS).catch(() => undefined),
    hasResources && client.listResourceTemplates(undefined, LIST_OPTIONS).catch(() => undefined),
  ]);
  return {
    identity: `${name} ${version}, MCP ${client.getNegotiatedProtocolVersion() ?? ''}`,
    tools,
    prompts:
      prompts?.prompts.map(({ name, description, arguments: args }) => ({
        name,
        description,
        arguments: args,
      })) ?? [],
    resources: [
      ...(resources?.resources ?? []).map(({ name, uri, description }) => ({
        name,
        uri,
        description,
      })),
      ...(templates?.resourceTemplates ?? []).map(
        ({ name, uriTemplate: uri, description }): McpResource => ({
          name,
          uri,
          description,
          isTemplate: true,
        }),
      ),
    ],
  };
}

export async function listTools(client: Client): Promise<McpTool[]> {
  if (!client.getServerCapabilities()?.tools) return [];
  const { tools } = await client.listTools(undefined, LIST_OPTIONS);
  return tools.flatMap(({ name, description = '', inputSchema, _meta }) => {
    // Such a tool is meant for the server's own user interface.
    const visibility = valueAt(_meta as Json | undefined, ['ui', 'visibility']);
    if (Array.isArray(visibility) && !visibility.includes('model')) return [];
    const schema = parseJson(JSON.stringify(inputSchema));
    const parameters = isJsonObject(schema) ? schema : {};
    return {
      remoteName: name,
      tool: { name: toToolName(name), description, parameters, source: '', language: 'mcp' },
    };
  });
}
