import type { ForeignFormat } from './foreign';
import { readCalls, toResultParts } from './parts';
import { readMessage } from './plain';
import {
  asId,
  asObject,
  asObjects,
  buildEnding,
  documentPart,
  firstText,
  parseTime,
  textPart,
} from './values';

/** The `messages.jsonl` of one of Jan's threads. */
export const jan: ForeignFormat = {
  name: 'jan',
  matches: ({ messages }) => asObjects(messages).some(({ object }) => object === 'thread.message'),
  read: ({ messages }) => ({
    id: asId(asObjects(messages)[0]?.thread_id),
    messages: asObjects(messages).map((message) => {
      const { role, parts } = readMessage(message);
      // An older Jan keeps each call and its result in the metadata.
      const calls = asObjects(asObject(message.metadata).tool_calls).flatMap(
        ({ tool = null, response }) => [
          ...readCalls([tool]),
          ...(response ? toResultParts(asId(asObject(tool).id), '', [textPart(response)]) : []),
        ],
      );
      const files = asObjects(message.attachments).map(({ file_id }) =>
        documentPart(firstText(file_id), ''),
      );
      return {
        role,
        parts: [...parts, ...calls, ...files],
        createdAt: parseTime(message.created_at ?? message.created),
        ending: buildEnding(
          message.status === 'stopped',
          message.status === 'error' ? 'The reply failed in Jan.' : '',
        ),
      };
    }),
  }),
};
