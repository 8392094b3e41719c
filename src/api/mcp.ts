/** Offers the library's tools and agents as an MCP server. */
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import {
  createMcpHandler,
  McpServer,
  type CallToolResult,
  type Tool as McpTool,
} from '@modelcontextprotocol/server';
import { version } from '../../package.json';
import { listResultImages, newId, type ToolSpec } from '../agent';
import type { JsonObject } from '../formats/json';
import { errorMessage } from '../formats/result';
import { createMemoryBlobStore } from '../tools/blob-store';
import { isSkill, toToolName } from '../tools/tool';
import { tryTool } from '../workbench/turn/try-tool';
import { complete, type Service } from './complete';
import type { Enqueue } from './queue';
import type { ServedModel } from './served-models';

interface OfferedTool extends ToolSpec {
  call(args: JsonObject, signal: AbortSignal): Promise<CallToolResult>;
}

const textResult = (text: string, isError = false): CallToolResult => ({
  content: [{ type: 'text', text }],
  isError,
});

/** The HTTP server queues the requests itself. */
export function createHttpHandler(service: Service): {
  fetch: (request: Request) => Promise<Response>;
} {
  const handler = createMcpHandler(createMcpFactory(service, (_signal, work) => work()));
  return { fetch: (request) => handler.fetch(request) };
}

export function serveMcpOverStdio(service: Service, enqueue: Enqueue): { close(): Promise<void> } {
  return serveStdio(createMcpFactory(service, enqueue));
}

/** Returns a function that makes a server. The SDK wants one for each request over HTTP. */
function createMcpFactory(service: Service, enqueue: Enqueue): () => McpServer {
  const own = listOwnTools(service);
  const agents = service.models.filter(({ settings, name }) => settings.model !== name);
  const offered = [...own, ...agents.map((model) => toAgentTool(service, model, own))];
  const tools = offered.map(({ name, description, parameters }): McpTool => ({
    name,
    description,
    inputSchema: { ...parameters, type: 'object' },
  }));

  return () => {
    const mcp = new McpServer({ name: 'paddock', version }, { capabilities: { tools: {} } });
    // The handlers are set directly, because Paddock checks the arguments itself, in the sandbox.
    mcp.server.setRequestHandler('tools/list', () => ({ tools }));
    mcp.server.setRequestHandler('tools/call', ({ params }, { mcpReq: { signal } }) => {
      const tool = offered.find(({ name }) => name === params.name);
      if (!tool) return textResult(`There is no tool named ${JSON.stringify(params.name)}.`, true);
      return enqueue(signal, () => tool.call((params.arguments ?? {}) as JsonObject, signal)).catch(
        (error: unknown) => textResult(errorMessage(error), true),
      );
    });
    return mcp;
  };
}

function listOwnTools({ runtime, models: [first] }: Service): OfferedTool[] {
  const entries = runtime.library.tools.filter(({ definition }) => !isSkill(definition));
  return entries.map(({ definition: { name, description, parameters } }) => ({
    name,
    description,
    parameters,
    async call(args, signal) {
      const result = await tryTool(
        runtime,
        { name, arguments: args },
        {
          chat: { id: newId() },
          tools: entries.map(runtime.installTool),
          files: createMemoryBlobStore(),
          model: first && (await runtime.connect(first.model)),
          isFromModel: true,
          signal,
        },
      );
      const { content, isError } = textResult(result.content, !!result.failure);
      const images = listResultImages(result).flatMap((image) =>
        'data' in image
          ? ({ type: 'image', data: image.data, mimeType: image.mediaType } as const)
          : [],
      );
      return { content: [...content, ...images], isError };
    },
  }));
}

function toAgentTool(service: Service, served: ServedModel, own: readonly ToolSpec[]): OfferedTool {
  const name = toToolName(served.name);
  return {
    name: own.some((tool) => tool.name === name) ? toToolName(`ask_${name}`) : name,
    description: `Ask the agent ${served.name}. ${served.description}`.trim(),
    parameters: {
      properties: {
        message: {
          type: 'string',
          description: 'The whole request. The agent remembers no earlier one.',
        },
      },
      required: ['message'],
    },
    async call({ message }, signal) {
      if (typeof message !== 'string' || !message.trim())
        return textResult('message must be a text.', true);
      let answer = '';
      const messages = [{ role: 'user', content: message } as const];
      const request = { model: served.name, messages, tools: [], settings: {}, isStreamed: false };
      const { refusal } = await complete(service, request, signal, ({ text }) => (answer += text));
      return textResult(refusal ?? answer, !!refusal);
    },
  };
}
