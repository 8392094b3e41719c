import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import type { Assets, ForeignMessage, Format, Piece } from './foreign';
import { asResult } from './plain';
import {
  documentOf,
  endingFor,
  idOf,
  listOf,
  objectOf,
  objectsIn,
  said,
  textOf,
  thought,
  timeOf,
  unknownPart,
} from './values';

/** Without the dagger, those brackets are ordinary punctuation in Chinese and Japanese. */
const CITATION = /\ue200[^\ue200\ue201]*\ue201|【[^【】†]*†[^【】]*】|[\ue203-\ue206]/g;

export const chatGpt: Format = {
  name: 'chatgpt',
  matches: ({ mapping }) =>
    isJsonObject(mapping) && Object.values(mapping).some((node) => 'message' in objectOf(node)),
  read: (record, assets) => ({
    id: textOf(record.conversation_id, record.id),
    title: textOf(record.title),
    createdAt: timeOf(record.create_time),
    updatedAt: timeOf(record.update_time),
    active: idOf(record.current_node),
    messages: Object.entries(objectOf(record.mapping)).map(([id, node]) => {
      const { parent, children, message } = objectOf(node);
      return { id, parent: idOf(parent) || null, children, ...read(objectOf(message), assets) };
    }),
  }),
};

function read(message: JsonObject, assets: Assets): ForeignMessage {
  const author = objectOf(message.author);
  const metadata = objectOf(message.metadata);
  const role = textOf(author.role);
  const recipient = textOf(message.recipient, 'all');
  let pieces = piecesOf(objectOf(message.content), metadata, assets);

  if (metadata.is_visually_hidden_from_conversation) {
    const hasText = pieces.some((piece) => 'text' in piece && piece.text.trim());
    const unread = pieces.filter(({ kind }) => kind === 'unread');
    return { role, pieces: hasText ? [{ kind: 'unread', what: 'a hidden message' }] : unread };
  }
  if (role === 'tool') pieces = asResult('', textOf(author.name), pieces);
  else if (role === 'assistant' && recipient !== 'all')
    pieces = asResult('', recipient, pieces).map((piece) =>
      piece.kind === 'result'
        ? { kind: 'call', id: '', name: recipient, input: piece.text }
        : piece,
    );
  else if (role === 'assistant') pieces = pieces.map((piece) => cited(piece, metadata));

  const documents = objectsIn(metadata.attachments)
    .filter((file) => !textOf(file.mime_type, file.mimeType).startsWith('image/') && !file.width)
    .map(({ name }) => documentOf(textOf(name), ''));
  return {
    role,
    pieces: [...pieces, ...documents],
    createdAt: timeOf(message.create_time),
    model: textOf(metadata.model_slug),
    ending: endingFor(
      message.status === 'in_progress' && pieces.some((piece) => piece.kind === 'text'),
    ),
  };
}

function piecesOf(content: JsonObject, metadata: JsonObject, assets: Assets): Piece[] {
  const type = content.content_type;
  // A recap says only for how long the model thought.
  if (type === undefined || type === 'reasoning_recap') return [];
  if (type === 'user_editable_context') return [{ kind: 'unread', what: 'custom instructions' }];
  if (type === 'model_editable_context')
    return content.model_set_context ? [{ kind: 'unread', what: 'saved memories' }] : [];
  if (type === 'thoughts')
    return objectsIn(content.thoughts).map((one) => thought(one.content, one.summary));
  if (Array.isArray(content.parts))
    return listOf(content.parts).map((part) => partOf(part, metadata, assets));
  const text = content.text ?? content.result ?? content.content;
  return [typeof text === 'string' ? said(text) : unknownPart(type)];
}

function partOf(part: Json, metadata: JsonObject, assets: Assets): Piece {
  if (!isJsonObject(part)) return said(part);
  if (typeof part.text === 'string') return said(part.text);
  if (!part.asset_pointer || !textOf(part.content_type, 'image').startsWith('image'))
    return unknownPart(part.content_type);
  const id = textOf(part.asset_pointer).replace(/^[\w-]+:\/\//, '');
  const name = objectsIn(metadata.attachments).find((file) => file.id === id)?.name;
  return { kind: 'image', name: textOf(name), source: assets(id) ?? '' };
}

/** A marker gives way to the link or name that it stands for, where the export has that. */
function cited(piece: Piece, { content_references }: JsonObject): Piece {
  if (piece.kind !== 'text') return piece;
  const meanings = new Map(
    objectsIn(content_references).map(({ matched_text, alt }) => [matched_text, textOf(alt)]),
  );
  return said(piece.text.replace(CITATION, (marker) => meanings.get(marker) ?? ''));
}
