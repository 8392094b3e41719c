// Messages as Ollama's and OpenAI's chat APIs take them.
import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import type { ForeignFormat, ForeignMessage, MessagePart } from './foreign';
import {
  asId,
  asList,
  asObject,
  asObjects,
  documentPart,
  firstText,
  textPart,
  thinkingPart,
  unknownPart,
} from './values';

const ROLES = new Map([
  ['developer', 'system'],
  ['function', 'tool'],
]);

export function isMessage(value: Json): boolean {
  return (
    isJsonObject(value) &&
    typeof value.role === 'string' &&
    ['content', 'tool_calls', 'function_call'].some((key) => key in value)
  );
}

export function readCalls(calls: Json | undefined): MessagePart[] {
  return asObjects(calls).map((call) => {
    const { name, arguments: input } = asObject(call.function ?? call);
    return { kind: 'call', id: asId(call.id), name: firstText(name), input };
  });
}

function readPart(part: Json): MessagePart {
  if (!isJsonObject(part)) return textPart(part);
  if ('image_url' in part)
    return {
      kind: 'image',
      name: '',
      source: firstText(part.image_url, asObject(part.image_url).url),
    };
  if ('file' in part) return documentPart(firstText(asObject(part.file).filename), '');
  const text = part.text ?? part.refusal;
  return typeof text === 'string' ? textPart(text) : unknownPart(part.type);
}

export function readContent(content: Json | undefined): MessagePart[] {
  const isParts =
    Array.isArray(content) &&
    content.every((part) => typeof part === 'string' || 'type' in asObject(part));
  return isParts ? content.map(readPart) : [textPart(content)];
}

/** Joins the text parts into one tool result, and keeps the other parts after it. */
export function toResultParts(id: string, name: string, parts: MessagePart[]): MessagePart[] {
  const texts = parts.flatMap((part) => (part.kind === 'text' && part.text) || []);
  return [
    { kind: 'result', id, name, text: texts.join('\n\n') },
    ...parts.filter(({ kind }) => kind !== 'text'),
  ];
}

export function readMessage(message: JsonObject): ForeignMessage {
  const given = firstText(message.role).trim().toLowerCase();
  const role = ROLES.get(given) ?? given;
  const parts = [
    thinkingPart(message.thinking, message.reasoning_content, message.reasoning),
    ...readContent(message.content ?? message.refusal),
    ...asList(message.images).map((image): MessagePart => {
      const { filename, data } = asObject(image);
      return { kind: 'image', name: firstText(filename), source: firstText(image, data) };
    }),
    ...readCalls(message.tool_calls ?? [message.function_call ?? null]),
  ];
  const name = firstText(message.tool_name, message.name);
  return {
    role,
    parts: role === 'tool' ? toResultParts(asId(message.tool_call_id), name, parts) : parts,
  };
}

export const plainMessages: ForeignFormat = {
  name: 'messages',
  matches: ({ messages }) => asList(messages).some(isMessage),
  read({ title, system, options, tools, messages }) {
    const unread = (what: string): ForeignMessage => ({
      role: '',
      parts: [{ kind: 'unread', what }],
    });
    return {
      title: firstText(title),
      system: firstText(system),
      options: asObject(options),
      messages: [
        ...(asList(tools).length > 0 ? [unread('the definitions of its tools')] : []),
        ...asList(messages).map((message) =>
          isJsonObject(message) ? readMessage(message) : unread('an entry that is not a message'),
        ),
      ],
    };
  },
};
