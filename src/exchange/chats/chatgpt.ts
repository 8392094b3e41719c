import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import { decodeText, isBinary } from '../../formats/text-encoding';
import { resolveMarkers } from './chatgpt-markers';
import type { AssetResolver, ForeignFormat, ForeignMessage, MessagePart } from './foreign';
import { toResultParts } from './parts';
import {
  asId,
  asList,
  asObject,
  asObjects,
  buildEnding,
  documentPart,
  firstText,
  parseTime,
  textPart,
  thinkingPart,
  unknownPart,
} from './values';

export const chatGpt: ForeignFormat = {
  name: 'chatgpt',
  matches: ({ mapping }) =>
    isJsonObject(mapping) && Object.values(mapping).some((node) => 'message' in asObject(node)),
  read: (record, assets) => ({
    id: firstText(record.conversation_id, record.id),
    title: firstText(record.title),
    createdAt: parseTime(record.create_time),
    updatedAt: parseTime(record.update_time),
    active: asId(record.current_node),
    messages: Object.entries(asObject(record.mapping)).map(([id, node]) => {
      const { parent, children, message } = asObject(node);
      return {
        id,
        parent: asId(parent) || null,
        children,
        ...readMessage(asObject(message), assets),
      };
    }),
  }),
};

function readMessage(message: JsonObject, assets: AssetResolver): ForeignMessage {
  const author = asObject(message.author);
  const metadata = asObject(message.metadata);
  const role = firstText(author.role);
  const recipient = firstText(message.recipient, 'all');
  let parts = readContentParts(asObject(message.content), metadata, assets);

  if (metadata.is_visually_hidden_from_conversation) {
    const hasText = parts.some((part) => 'text' in part && part.text.trim());
    const unread = parts.filter(({ kind }) => kind === 'unread');
    return { role, parts: hasText ? [{ kind: 'unread', what: 'a hidden message' }] : unread };
  }
  if (role === 'tool') parts = toResultParts('', firstText(author.name), parts);
  else if (role === 'assistant' && recipient !== 'all')
    parts = toResultParts('', recipient, parts).map((part) =>
      part.kind === 'result' ? { kind: 'call', id: '', name: recipient, input: part.text } : part,
    );
  else if (role === 'assistant')
    parts = parts.flatMap((part) =>
      part.kind === 'text' ? resolveMarkers(part.text, metadata) : part,
    );

  const documents = asObjects(metadata.attachments)
    .filter((file) => !firstText(file.mime_type, file.mimeType).startsWith('image/') && !file.width)
    .map(({ id, name }) => documentPart(firstText(name), readTextAsset(assets(firstText(id)))));
  return {
    role,
    parts: [...parts, ...documents],
    createdAt: parseTime(message.create_time),
    model: firstText(metadata.model_slug),
    ending: buildEnding(
      message.status === 'in_progress' && parts.some((part) => part.kind === 'text'),
    ),
  };
}

function readContentParts(
  content: JsonObject,
  metadata: JsonObject,
  assets: AssetResolver,
): MessagePart[] {
  const type = content.content_type;
  // A recap says only for how long the model thought.
  if (type === undefined || type === 'reasoning_recap') return [];
  if (type === 'user_editable_context') return [{ kind: 'unread', what: 'custom instructions' }];
  if (type === 'model_editable_context')
    return content.model_set_context ? [{ kind: 'unread', what: 'saved memories' }] : [];
  if (type === 'thoughts')
    return asObjects(content.thoughts).map((thought) =>
      thinkingPart(thought.content, thought.summary),
    );
  if (Array.isArray(content.parts))
    return asList(content.parts).map((part) => readPart(part, metadata, assets));
  const text = content.text ?? content.result ?? content.content;
  return [typeof text === 'string' ? textPart(text) : unknownPart(type)];
}

function readPart(part: Json, metadata: JsonObject, assets: AssetResolver): MessagePart {
  if (!isJsonObject(part)) return textPart(part);
  if (typeof part.text === 'string') return textPart(part.text);
  if (!part.asset_pointer || !firstText(part.content_type, 'image').startsWith('image'))
    return unknownPart(part.content_type);
  const id = firstText(part.asset_pointer).replace(/^[\w-]+:\/\//, '');
  const name = asObjects(metadata.attachments).find((file) => file.id === id)?.name;
  return { kind: 'image', name: firstText(name), source: assets(id) ?? '' };
}

/** Only a text file can be attached. Any other is named as left out. */
function readTextAsset(bytes: Uint8Array | undefined): string {
  const text = bytes && !isBinary(bytes) && decodeText(bytes);
  return text && text.ok ? text.value : '';
}
