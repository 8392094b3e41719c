import type { ForeignFormat, MessagePart } from './foreign';
import { readMessage } from './plain';
import { asId, asList, asObject, asObjects, documentPart, firstText, parseTime } from './values';

/** One entry of the list `chat` in Page Assist's export. */
export const pageAssist: ForeignFormat = {
  name: 'page-assist',
  matches: ({ history, messages }) => 'is_rag' in asObject(history) && Array.isArray(messages),
  read(record) {
    const { id, title, createdAt, last_used_prompt } = asObject(record.history);
    const messages = asObjects(record.messages).map((message) => {
      // A message without an image has one empty string in `images`.
      const { role, parts } = readMessage({
        ...message,
        name: null,
        images: asList(message.images).filter(Boolean),
      });
      const files = asObjects(message.documents).map((file) =>
        documentPart(firstText(file.filename, file.title), ''),
      );
      const sources = asList(message.sources).map((): MessagePart => ({
        kind: 'unread',
        what: "a reply's source",
      }));
      return {
        role,
        parts: [...parts, ...files, ...sources],
        createdAt: parseTime(message.createdAt),
        model: firstText(message.name),
      };
    });
    return {
      id: asId(id),
      title: firstText(title),
      createdAt: parseTime(createdAt),
      system: firstText(asObject(last_used_prompt).prompt_content),
      // Messages have no links, and the export has them in the order of their random ids.
      messages: messages.sort((a, b) => (a.createdAt ?? 0) - (b.createdAt ?? 0)),
    };
  },
};
