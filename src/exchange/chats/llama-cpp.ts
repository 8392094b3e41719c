import { isJsonObject, parseJson, type JsonObject } from '../../formats/json';
import type { ForeignMessage, Format, Piece } from './foreign';
import { asResult, callsIn, partsIn } from './plain';
import {
  documentOf,
  idOf,
  objectOf,
  objectsIn,
  parentOf,
  said,
  textOf,
  thought,
  timeOf,
  usageOf,
  withBlocks,
} from './values';

const MARK = /<<<(?:AGENTIC_TOOL_CALL_START|reasoning_content_start)>>>/;

/** Reads the older form. `records.ts` gathers the lines of the newer one into that. */
export const llamaCpp: Format = {
  name: 'llama-cpp',
  matches: ({ conv, messages }) => isJsonObject(conv) && Array.isArray(messages),
  read({ conv, messages }) {
    const { id, name, lastModified, currNode } = objectOf(conv);
    return {
      id: idOf(id),
      title: textOf(name),
      updatedAt: timeOf(lastModified),
      active: idOf(currNode),
      messages: objectsIn(messages).map(read),
    };
  },
};

function read(message: JsonObject): ForeignMessage {
  const { role, content, toolCalls } = message;
  const timings = objectOf(message.timings);
  const body =
    role === 'assistant' && typeof content === 'string'
      ? withBlocks(content, MARK, closerOf, markedOf)
      : partsIn(content);
  const listed = callsIn(typeof toolCalls === 'string' ? parseJson(toolCalls) : toolCalls);
  const pieces = [
    thought(message.reasoningContent, message.thinking),
    ...body,
    // Calls that stand in the content are listed as well, without their results.
    ...(body.some(({ kind }) => kind === 'call') ? [] : listed),
    ...objectsIn(message.extra).map(extraOf),
  ];
  return {
    id: idOf(message.id),
    parent: parentOf(message.parent),
    children: message.children,
    role: textOf(role),
    pieces: role === 'tool' ? asResult(idOf(message.toolCallId), '', pieces) : pieces,
    createdAt: timeOf(message.timestamp),
    model: textOf(message.model),
    usage: usageOf({
      promptTokens: timings.prompt_n,
      replyTokens: timings.predicted_n,
      promptMs: timings.prompt_ms,
      replyMs: timings.predicted_ms,
    }),
  };
}

const closerOf = (mark: string): string => mark.replace('START', 'END').replace('start', 'end');

function markedOf(mark: string, inside: string): Piece[] {
  if (mark.includes('reasoning')) return [thought(inside.trim())];
  const name = /<<<TOOL_NAME:([^<>]*)>>>/.exec(inside)?.[1] ?? '';
  const [head = '', result] = inside.split('<<<TOOL_ARGS_END>>>');
  const call: Piece = { kind: 'call', id: '', name, input: head.split('<<<TOOL_ARGS_START>>>')[1] };
  return result === undefined ? [call] : [call, ...asResult('', name, [said(result.trim())])];
}

function extraOf({ name, base64Url, content }: JsonObject): Piece {
  return base64Url
    ? { kind: 'image', name: textOf(name), source: textOf(base64Url) }
    : documentOf(textOf(name), textOf(content));
}
