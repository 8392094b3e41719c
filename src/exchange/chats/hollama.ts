import { isJsonObject } from '../../formats/json';
import type { ForeignFormat } from './foreign';
import { readMessage } from './plain';
import { asId, asObject, asObjects, firstText, parseTime } from './values';

export const hollama: ForeignFormat = {
  name: 'hollama',
  matches: (record) =>
    'id' in record &&
    Array.isArray(record.messages) &&
    ('systemPrompt' in record || 'updatedAt' in record || isJsonObject(record.model)),
  read: ({ id, title, updatedAt, systemPrompt, options, model, messages }) => ({
    id: asId(id),
    title: firstText(title),
    updatedAt: parseTime(updatedAt),
    system: firstText(asObject(systemPrompt).content),
    options: asObject(options),
    messages: asObjects(messages).map((message) => {
      const { role, parts } = readMessage(message);
      const note = asObject(message.knowledge);
      const text = firstText(note.content);
      // The content of a message with a note is that note again, in a wrapper.
      const isRepeated = firstText(message.content).includes(text);
      return {
        role,
        parts: isRepeated
          ? parts
          : [...parts, { kind: 'document', name: firstText(note.name), text }],
        model: firstText(asObject(model).name, model),
      };
    }),
  }),
};
