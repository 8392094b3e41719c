import { isJsonObject, parseJson, type JsonObject } from '../../formats/json';
import type { ForeignFormat, ForeignMessage, MessagePart } from './foreign';
import { readCalls, readContent, toResultParts } from './parts';
import {
  asId,
  asObject,
  asObjects,
  asParentId,
  documentPart,
  firstText,
  parseTime,
  readUsage,
  splitBlocks,
  textPart,
  thinkingPart,
} from './values';

const BLOCK_START = /<<<(?:AGENTIC_TOOL_CALL_START|reasoning_content_start)>>>/;

/**
 * Reads llama.cpp's older JSON export. `records.ts` converts the newer JSON Lines export to this
 * form.
 */
export const llamaCpp: ForeignFormat = {
  name: 'llama-cpp',
  matches: ({ conv, messages }) => isJsonObject(conv) && Array.isArray(messages),
  read({ conv, messages }) {
    const { id, name, lastModified, currNode } = asObject(conv);
    return {
      id: asId(id),
      title: firstText(name),
      updatedAt: parseTime(lastModified),
      active: asId(currNode),
      messages: asObjects(messages).map(readMessage),
    };
  },
};

function readMessage(message: JsonObject): ForeignMessage {
  const { role, content, toolCalls } = message;
  const timings = asObject(message.timings);
  const body =
    role === 'assistant' && typeof content === 'string'
      ? splitBlocks(content, BLOCK_START, toClosingMarker, readBlock)
      : readContent(content);
  const listed = readCalls(typeof toolCalls === 'string' ? parseJson(toolCalls) : toolCalls);
  const parts = [
    thinkingPart(message.reasoningContent, message.thinking),
    ...body,
    // Calls that are written in the content are also listed in `toolCalls`, but without their
    // results.
    ...(body.some(({ kind }) => kind === 'call') ? [] : listed),
    ...asObjects(message.extra).map(readExtra),
  ];
  return {
    id: asId(message.id),
    parent: asParentId(message.parent),
    children: message.children,
    role: firstText(role),
    parts: role === 'tool' ? toResultParts(asId(message.toolCallId), '', parts) : parts,
    createdAt: parseTime(message.timestamp),
    model: firstText(message.model),
    usage: readUsage({
      promptTokens: timings.prompt_n,
      replyTokens: timings.predicted_n,
      promptMs: timings.prompt_ms,
      replyMs: timings.predicted_ms,
    }),
  };
}

const toClosingMarker = (marker: string): string =>
  marker.replace('START', 'END').replace('start', 'end');

function readBlock(marker: string, inside: string): MessagePart[] {
  if (marker.includes('reasoning')) return [thinkingPart(inside.trim())];
  const name = /<<<TOOL_NAME:([^<>]*)>>>/.exec(inside)?.[1] ?? '';
  const [head = '', result] = inside.split('<<<TOOL_ARGS_END>>>');
  const call: MessagePart = {
    kind: 'call',
    id: '',
    name,
    input: head.split('<<<TOOL_ARGS_START>>>')[1],
  };
  return result === undefined
    ? [call]
    : [call, ...toResultParts('', name, [textPart(result.trim())])];
}

function readExtra({ name, base64Url, content }: JsonObject): MessagePart {
  return base64Url
    ? { kind: 'image', name: firstText(name), source: firstText(base64Url) }
    : documentPart(firstText(name), firstText(content));
}
