// Messages as Ollama's and OpenAI's chat APIs take them.
import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import type { ForeignMessage, Format, Piece } from './foreign';
import {
  documentOf,
  idOf,
  listOf,
  objectOf,
  objectsIn,
  said,
  textOf,
  thought,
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

export function callsIn(calls: Json | undefined): Piece[] {
  return objectsIn(calls).map((call) => {
    const { name, arguments: input } = objectOf(call.function ?? call);
    return { kind: 'call', id: idOf(call.id), name: textOf(name), input };
  });
}

function partOf(part: Json): Piece {
  if (!isJsonObject(part)) return said(part);
  if ('image_url' in part)
    return {
      kind: 'image',
      name: '',
      source: textOf(part.image_url, objectOf(part.image_url).url),
    };
  if ('file' in part) return documentOf(textOf(objectOf(part.file).filename), '');
  const text = part.text ?? part.refusal;
  return typeof text === 'string' ? said(text) : unknownPart(part.type);
}

export function partsIn(content: Json | undefined): Piece[] {
  const isParts =
    Array.isArray(content) &&
    content.every((part) => typeof part === 'string' || 'type' in objectOf(part));
  return isParts ? content.map(partOf) : [said(content)];
}

/** Makes one result of the texts among some pieces. */
export function asResult(id: string, name: string, pieces: Piece[]): Piece[] {
  const texts = pieces.flatMap((piece) => (piece.kind === 'text' && piece.text) || []);
  return [
    { kind: 'result', id, name, text: texts.join('\n\n') },
    ...pieces.filter(({ kind }) => kind !== 'text'),
  ];
}

export function readMessage(message: JsonObject): ForeignMessage {
  const given = textOf(message.role).trim().toLowerCase();
  const role = ROLES.get(given) ?? given;
  const pieces = [
    thought(message.thinking, message.reasoning_content, message.reasoning),
    ...partsIn(message.content ?? message.refusal),
    ...listOf(message.images).map((image): Piece => {
      const { filename, data } = objectOf(image);
      return { kind: 'image', name: textOf(filename), source: textOf(image, data) };
    }),
    ...callsIn(message.tool_calls ?? [message.function_call ?? null]),
  ];
  const name = textOf(message.tool_name, message.name);
  return {
    role,
    pieces: role === 'tool' ? asResult(idOf(message.tool_call_id), name, pieces) : pieces,
  };
}

export const plain: Format = {
  name: 'messages',
  matches: ({ messages }) => listOf(messages).some(isMessage),
  read({ title, system, options, tools, messages }) {
    const unread = (what: string): ForeignMessage => ({
      role: '',
      pieces: [{ kind: 'unread', what }],
    });
    return {
      title: textOf(title),
      system: textOf(system),
      options: objectOf(options),
      messages: [
        ...(listOf(tools).length > 0 ? [unread('the definitions of its tools')] : []),
        ...listOf(messages).map((message) =>
          isJsonObject(message) ? readMessage(message) : unread('an entry that is no message'),
        ),
      ],
    };
  },
};
