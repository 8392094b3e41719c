import type { JsonObject } from '../../formats/json';
import type { ForeignFormat, ForeignMessage, MessagePart } from './foreign';
import { readContent, toResultParts } from './parts';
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
    // Either list may nest replies in their prompts. A growing queue is used, because the nesting
    // can be too deep for recursion.
    const queue: [message: JsonObject, nestedIn?: string][] = asObjects(
      messagesTree ?? messages,
    ).map((message) => [message]);
    const foreignMessages: ForeignMessage[] = [];
    for (const [message, nestedIn] of queue) {
      const id = asId(message.messageId) || `#${foreignMessages.length}`;
      const statedParent =
        message.parentMessageId ?? (messagesTree ? null : message.parentMessageId);
      foreignMessages.push({
        id,
        parent: nestedIn ?? (statedParent === NO_PARENT ? null : asParentId(statedParent)),
        ...readMessage(message),
      });
      for (const child of asObjects(message.children)) queue.push([child, id]);
    }
    return {
      id: asId(conversationId),
      title: firstText(title),
      system: firstText(asObject(options).promptPrefix),
      messages: foreignMessages,
    };
  },
};

function readMessage(message: JsonObject): ForeignMessage {
  const parts = asObjects(message.content);
  const failure = parts.find(({ type }) => type === 'error');
  const isError = message.error === true && parts.length === 0 && !message.isCreatedByUser;
  const text = isError ? [] : [textPart(message.text)];
  const files = asObjects(message.files).map((file) =>
    documentPart(firstText(file.filename), firstText(file.text)),
  );
  return {
    role: message.isCreatedByUser ? 'user' : 'assistant',
    parts: [...(parts.length > 0 ? parts.flatMap(readPart) : text), ...files],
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

function readPart(part: JsonObject): MessagePart[] {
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
