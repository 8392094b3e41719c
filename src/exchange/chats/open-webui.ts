import { isJsonObject, parseJson, type JsonObject } from '../../formats/json';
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
  unknownPart,
  usageOf,
  withBlocks,
} from './values';

const DETAILS = /<details\s+type="(?:reasoning|tool_calls)"[^<>]*>/;
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

export const openWebUi: Format = {
  name: 'open-webui',
  matches: ({ chat, history }) =>
    isJsonObject(objectOf(objectOf(chat).history ?? history).messages) ||
    Array.isArray(objectOf(chat).messages),
  read(record) {
    const chat = objectOf(record.chat ?? record);
    const history = objectOf(chat.history);
    const tree = Object.entries(objectOf(history.messages)).map(([id, message]) => {
      const { parentId, childrenIds } = objectOf(message);
      return { id, parent: parentOf(parentId), children: childrenIds, ...read(objectOf(message)) };
    });
    return {
      id: textOf(record.id, chat.id),
      title: textOf(record.title, chat.title),
      createdAt: timeOf(record.created_at ?? chat.timestamp),
      updatedAt: timeOf(record.updated_at),
      system: textOf(objectOf(chat.params).system, chat.system),
      active: idOf(history.currentId),
      messages: tree.length > 0 ? tree : objectsIn(chat.messages).map(read),
    };
  },
};

function read(message: JsonObject): ForeignMessage {
  const { role, content, error } = message;
  const usage = objectOf(message.usage ?? message.info);
  // `content` repeats what is in `output`, with less in it.
  const items = objectsIn(message.output).flatMap(itemOf);
  const fromContent = (): Piece[] =>
    role === 'assistant' && typeof content === 'string'
      ? withBlocks(content, DETAILS, () => '</details>', detailsOf)
      : partsIn(content);
  return {
    role: textOf(role),
    pieces: [
      ...(items.length > 0 ? items : fromContent()),
      ...objectsIn(message.files).map(fileOf),
    ],
    createdAt: timeOf(message.timestamp),
    model: textOf(message.model),
    usage: usageOf({
      promptTokens: usage.prompt_tokens ?? usage.prompt_eval_count,
      replyTokens: usage.completion_tokens ?? usage.eval_count,
    }),
    ending: endingFor(message.done === false, textOf(objectOf(error).content, error)),
  };
}

function itemOf(item: JsonObject): Piece[] {
  const id = textOf(item.call_id, item.id);
  switch (item.type) {
    case 'message':
      return partsIn(item.content);
    case 'reasoning': {
      const parts = objectsIn(item.content);
      return (parts.length > 0 ? parts : objectsIn(item.summary)).map(({ text }) => thought(text));
    }
    case 'function_call':
      return [{ kind: 'call', id, name: textOf(item.name), input: item.arguments }];
    case 'function_call_output':
      return asResult(id, '', partsIn(item.output));
    default:
      return [unknownPart(item.type)];
  }
}

function detailsOf(tag: string, inside: string): Piece[] {
  const attribute = (name: string): string =>
    unescaped(new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1] ?? '');
  const body = unescaped(inside.replace(/^\s*<summary>.*?<\/summary>/s, '')).trim();
  if (attribute('type') === 'reasoning') return [thought(body.replace(/^> ?/gm, ''))];

  const [id, name, result] = [attribute('id'), attribute('name'), attribute('result') || body];
  const call: Piece = { kind: 'call', id, name, input: attribute('arguments') };
  if (attribute('done') === 'false') return [call];
  return [call, ...asResult(id, name, [said(textOf(parseJson(result), result))])];
}

function unescaped(html: string): string {
  return html.replace(
    /&(?:#(x[\da-f]{1,5}|\d{1,6})|(\w+));/gi,
    (whole, code?: string, name = '') =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES.get(name as string) ?? whole),
  );
}

function fileOf({ type, name, url, content_type, file }: JsonObject): Piece {
  if (type === 'image' || textOf(content_type).startsWith('image/'))
    // Anything but a `data:` address names a file on its server.
    return {
      kind: 'image',
      name: textOf(name),
      source: /^\w+:/.test(textOf(url)) ? textOf(url) : '',
    };
  return documentOf(textOf(name), textOf(objectOf(objectOf(file).data).content));
}
