import type { JsonObject } from '../../formats/json';
import type { ForeignFormat, ForeignMessage, MessagePart } from './foreign';
import { readContent } from './parts';
import {
  asId,
  asObject,
  asObjects,
  documentPart,
  firstText,
  parseTime,
  textPart,
  toLink,
} from './values';

const NO_PARENT = '00000000-0000-4000-8000-000000000000';

/** The `conversations.json` of a Claude.ai export. */
export const claude: ForeignFormat = {
  name: 'claude',
  matches: ({ chat_messages }) => Array.isArray(chat_messages),
  read: (record) => ({
    id: asId(record.uuid),
    title: firstText(record.name),
    createdAt: parseTime(record.created_at),
    updatedAt: parseTime(record.updated_at),
    active: asId(record.current_leaf_message_uuid),
    messages: asObjects(record.chat_messages).map(readMessage),
  }),
};

function readMessage(message: JsonObject): ForeignMessage {
  const parent = asId(message.parent_message_uuid);
  const blocks = asObjects(message.content).filter(({ type }) => type !== 'token_budget');
  // `text` repeats the blocks, where there are any.
  const parts = blocks.length > 0 ? blocks.flatMap(readBlock) : [textPart(message.text)];
  const texts = asObjects(message.attachments);
  const otherFiles = asObjects(message.files).filter(
    ({ file_name }) => !texts.some((file) => file.file_name === file_name),
  );
  const files = [...texts, ...otherFiles].map((file) =>
    documentPart(firstText(file.file_name), firstText(file.extracted_content)),
  );
  return {
    id: asId(message.uuid),
    parent: parent === NO_PARENT ? null : parent || undefined,
    role: message.sender === 'human' ? 'user' : firstText(message.sender),
    parts: [...parts, ...files],
    createdAt: parseTime(message.created_at),
  };
}

function readBlock(block: JsonObject): MessagePart[] {
  const links = asObjects(block.citations).map(({ url, title, details }) =>
    toLink(title, url ?? asObject(details).url),
  );
  return [...readContent([block]), textPart([...new Set(links)].join(' '))];
}
