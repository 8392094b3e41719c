import type { JsonObject } from '../../formats/json';
import type { ForeignFormat, ForeignMessage, MessagePart } from './foreign';
import { readContent, toResultParts } from './plain';
import {
  asId,
  asObject,
  asObjects,
  asParentId,
  buildEnding,
  documentPart,
  firstText,
  parseTime,
  textPart,
  thinkingPart,
} from './values';

const NO_PARENT = '00000000-0000-0000-0000-000000000000';

export const libreChat: ForeignFormat = {
  name: 'librechat',
  matches: (record) =>
    'conversationId' in record && Array.isArray(record.messagesTree ?? record.messages),
  read({ conversationId, title, options, messagesTree, messages }) {
    // Either list may nest. It grows while it is walked, as it can be too deep for recursion.
    const found: [message: JsonObject, above?: string][] = asObjects(messagesTree ?? messages).map(
      (message) => [message],
    );
    const all: ForeignMessage[] = [];
    for (const [message, above] of found) {
      const id = asId(message.messageId) || `#${all.length}`;
      const named = message.parentMessageId ?? (messagesTree ? null : message.parentMessageId);
      all.push({
        id,
        parent: above ?? (named === NO_PARENT ? null : asParentId(named)),
        ...read(message),
      });
      for (const child of asObjects(message.children)) found.push([child, id]);
    }
    return {
      id: asId(conversationId),
      title: firstText(title),
      system: firstText(asObject(options).promptPrefix),
      messages: all,
    };
  },
};

function read(message: JsonObject): ForeignMessage {
  const parts = asObjects(message.content);
  const failure = parts.find(({ type }) => type === 'error');
  const isError = message.error === true && parts.length === 0 && !message.isCreatedByUser;
  const text = isError ? [] : [textPart(message.text)];
  const files = asObjects(message.files).map((file) =>
    documentPart(firstText(file.filename), firstText(file.text)),
  );
  return {
    role: message.isCreatedByUser ? 'user' : 'assistant',
    parts: [...(parts.length > 0 ? parts.flatMap(partOf) : text), ...files],
    createdAt: parseTime(message.createdAt),
    model: firstText(message.model),
    ending: buildEnding(
      message.unfinished === true,
      isError
        ? firstText(message.text)
        : firstText(failure?.error, failure?.text, asObject(failure?.text).value),
    ),
  };
}

function partOf(part: JsonObject): MessagePart[] {
  switch (part.type) {
    case 'text':
      return [textPart(firstText(part.text, asObject(part.text).value))];
    case 'think':
      return [thinkingPart(part.think, asObject(part.think).value)];
    case 'error':
      return [];
    case 'tool_call': {
      const given = asObject(part.tool_call ?? part);
      const {
        id,
        name,
        args,
        arguments: input,
        output,
      } = { ...given, ...asObject(given.function) };
      const call = {
        kind: 'call',
        id: asId(id),
        name: firstText(name),
        input: args ?? input,
      } as const;
      const hasResult = output !== undefined && output !== null;
      return hasResult ? [call, ...toResultParts(call.id, call.name, readContent(output))] : [call];
    }
    default:
      return readContent([part]);
  }
}
