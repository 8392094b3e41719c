import { isJsonObject, parseJson, type JsonObject } from '../../formats/json';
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
  readUsage,
  splitBlocks,
  textPart,
  thinkingPart,
  unknownPart,
} from './values';

const DETAILS = /<details\s+type="(?:reasoning|tool_calls)"[^<>]*>/;
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

export const openWebUi: ForeignFormat = {
  name: 'open-webui',
  matches: ({ chat, history }) =>
    isJsonObject(asObject(asObject(chat).history ?? history).messages) ||
    Array.isArray(asObject(chat).messages),
  read(record) {
    const chat = asObject(record.chat ?? record);
    const history = asObject(chat.history);
    const tree = Object.entries(asObject(history.messages)).map(([id, message]) => {
      const { parentId, childrenIds } = asObject(message);
      return {
        id,
        parent: asParentId(parentId),
        children: childrenIds,
        ...readMessage(asObject(message)),
      };
    });
    return {
      id: firstText(record.id, chat.id),
      title: firstText(record.title, chat.title),
      createdAt: parseTime(record.created_at ?? chat.timestamp),
      updatedAt: parseTime(record.updated_at),
      system: firstText(asObject(chat.params).system, chat.system),
      active: asId(history.currentId),
      messages: tree.length > 0 ? tree : asObjects(chat.messages).map(readMessage),
    };
  },
};

function readMessage(message: JsonObject): ForeignMessage {
  const { role, content, error } = message;
  const usage = asObject(message.usage ?? message.info);
  // `content` repeats what is in `output`, with less in it.
  const items = asObjects(message.output).flatMap(readOutputItem);
  const fromContent = (): MessagePart[] =>
    role === 'assistant' && typeof content === 'string'
      ? splitBlocks(content, DETAILS, () => '</details>', readDetailsBlock)
      : readContent(content);
  return {
    role: firstText(role),
    parts: [
      ...(items.length > 0 ? items : fromContent()),
      ...asObjects(message.files).map(readAttachedFile),
    ],
    createdAt: parseTime(message.timestamp),
    model: firstText(message.model),
    usage: readUsage({
      promptTokens: usage.prompt_tokens ?? usage.prompt_eval_count,
      replyTokens: usage.completion_tokens ?? usage.eval_count,
    }),
    ending: buildEnding(message.done === false, firstText(asObject(error).content, error)),
  };
}

function readOutputItem(item: JsonObject): MessagePart[] {
  const id = firstText(item.call_id, item.id);
  switch (item.type) {
    case 'message':
      return readContent(item.content);
    case 'reasoning': {
      const parts = asObjects(item.content);
      return (parts.length > 0 ? parts : asObjects(item.summary)).map(({ text }) =>
        thinkingPart(text),
      );
    }
    case 'function_call':
      return [{ kind: 'call', id, name: firstText(item.name), input: item.arguments }];
    case 'function_call_output':
      return toResultParts(id, '', readContent(item.output));
    default:
      return [unknownPart(item.type)];
  }
}

function readDetailsBlock(tag: string, inside: string): MessagePart[] {
  const attribute = (name: string): string =>
    unescapeHtml(new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1] ?? '');
  const body = unescapeHtml(inside.replace(/^\s*<summary>.*?<\/summary>/s, '')).trim();
  if (attribute('type') === 'reasoning') return [thinkingPart(body.replace(/^> ?/gm, ''))];

  const id = attribute('id');
  const name = attribute('name');
  const result = attribute('result') || body;
  const call: MessagePart = { kind: 'call', id, name, input: attribute('arguments') };
  if (attribute('done') === 'false') return [call];
  return [call, ...toResultParts(id, name, [textPart(firstText(parseJson(result), result))])];
}

function unescapeHtml(html: string): string {
  return html.replace(
    /&(?:#(x[\da-f]{1,5}|\d{1,6})|(\w+));/gi,
    (entity, code?: string, name = '') =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES.get(name as string) ?? entity),
  );
}

function readAttachedFile({ type, name, url, content_type, file }: JsonObject): MessagePart {
  if (type === 'image' || firstText(content_type).startsWith('image/'))
    // Anything but a `data:` address names a file on the Open WebUI server.
    return {
      kind: 'image',
      name: firstText(name),
      source: /^\w+:/.test(firstText(url)) ? firstText(url) : '',
    };
  return documentPart(firstText(name), firstText(asObject(asObject(file).data).content));
}
