import type { JsonObject } from '../../formats/json';
import type { ForeignMessage, Format, Piece } from './foreign';
import { asResult, partsIn } from './plain';
import {
  documentOf,
  endingFor,
  idOf,
  objectOf,
  objectsIn,
  parentOf,
  said,
  textOf,
  thought,
  timeOf,
} from './values';

const NO_PARENT = '00000000-0000-0000-0000-000000000000';

export const libreChat: Format = {
  name: 'librechat',
  matches: (record) =>
    'conversationId' in record && Array.isArray(record.messagesTree ?? record.messages),
  read({ conversationId, title, options, messagesTree, messages }) {
    // Either list may nest. It grows while it is walked, as it can be too deep for recursion.
    const found: [message: JsonObject, above?: string][] = objectsIn(messagesTree ?? messages).map(
      (message) => [message],
    );
    const all: ForeignMessage[] = [];
    for (const [message, above] of found) {
      const id = idOf(message.messageId) || `#${all.length}`;
      const named = message.parentMessageId ?? (messagesTree ? null : message.parentMessageId);
      all.push({
        id,
        parent: above ?? (named === NO_PARENT ? null : parentOf(named)),
        ...read(message),
      });
      for (const child of objectsIn(message.children)) found.push([child, id]);
    }
    return {
      id: idOf(conversationId),
      title: textOf(title),
      system: textOf(objectOf(options).promptPrefix),
      messages: all,
    };
  },
};

function read(message: JsonObject): ForeignMessage {
  const parts = objectsIn(message.content);
  const failure = parts.find(({ type }) => type === 'error');
  const isError = message.error === true && parts.length === 0 && !message.isCreatedByUser;
  const text = isError ? [] : [said(message.text)];
  const files = objectsIn(message.files).map((file) =>
    documentOf(textOf(file.filename), textOf(file.text)),
  );
  return {
    role: message.isCreatedByUser ? 'user' : 'assistant',
    pieces: [...(parts.length > 0 ? parts.flatMap(partOf) : text), ...files],
    createdAt: timeOf(message.createdAt),
    model: textOf(message.model),
    ending: endingFor(
      message.unfinished === true,
      isError
        ? textOf(message.text)
        : textOf(failure?.error, failure?.text, objectOf(failure?.text).value),
    ),
  };
}

function partOf(part: JsonObject): Piece[] {
  switch (part.type) {
    case 'text':
      return [said(textOf(part.text, objectOf(part.text).value))];
    case 'think':
      return [thought(part.think, objectOf(part.think).value)];
    case 'error':
      return [];
    case 'tool_call': {
      const given = objectOf(part.tool_call ?? part);
      const {
        id,
        name,
        args,
        arguments: input,
        output,
      } = { ...given, ...objectOf(given.function) };
      const call = {
        kind: 'call',
        id: idOf(id),
        name: textOf(name),
        input: args ?? input,
      } as const;
      const hasResult = output !== undefined && output !== null;
      return hasResult ? [call, ...asResult(call.id, call.name, partsIn(output))] : [call];
    }
    default:
      return partsIn([part]);
  }
}
