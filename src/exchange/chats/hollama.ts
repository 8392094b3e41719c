import { isJsonObject } from '../../formats/json';
import type { Format } from './foreign';
import { readMessage } from './plain';
import { idOf, objectOf, objectsIn, textOf, timeOf } from './values';

export const hollama: Format = {
  name: 'hollama',
  matches: (record) =>
    'id' in record &&
    Array.isArray(record.messages) &&
    ('systemPrompt' in record || 'updatedAt' in record || isJsonObject(record.model)),
  read: ({ id, title, updatedAt, systemPrompt, options, model, messages }) => ({
    id: idOf(id),
    title: textOf(title),
    updatedAt: timeOf(updatedAt),
    system: textOf(objectOf(systemPrompt).content),
    options: objectOf(options),
    messages: objectsIn(messages).map((message) => {
      const { role, pieces } = readMessage(message);
      const note = objectOf(message.knowledge);
      const text = textOf(note.content);
      // The content of a message with a note is that note again, in a wrapper.
      const isRepeated = textOf(message.content).includes(text);
      return {
        role,
        pieces: isRepeated
          ? pieces
          : [...pieces, { kind: 'document', name: textOf(note.name), text }],
        model: textOf(objectOf(model).name, model),
      };
    }),
  }),
};
