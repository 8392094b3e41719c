import type { JsonObject } from '../../formats/json';
import type { ForeignFormat, ForeignMessage } from './foreign';
import { readCallsFromText } from './parts';
import { isMessage, readMessage, unreadMessage } from './plain';
import { asId, asObjects, firstText } from './values';

const ROLES: [RegExp, string][] = [
  [/^human$/i, 'user'],
  [/^(gpt|chatgpt|bing|bard|model)$/i, 'assistant'],
  [/^(observation|function_response)$/i, 'tool'],
];

const listTurns = ({ conversations, items }: JsonObject): JsonObject[] =>
  asObjects(conversations ?? items);

/** The format of many training sets: a list of turns, each with `from` and `value`. */
export const shareGpt: ForeignFormat = {
  name: 'sharegpt',
  matches: (record) =>
    listTurns(record).some((turn) => ('from' in turn && 'value' in turn) || isMessage(turn)),
  read: (record) => ({
    id: asId(record.id),
    title: firstText(record.title),
    system: firstText(record.system),
    messages: [
      ...(record.tools && record.tools !== '[]'
        ? [unreadMessage('the definitions of its tools')]
        : []),
      ...listTurns(record).map(readTurn),
    ],
  }),
};

function readTurn(turn: JsonObject): ForeignMessage {
  const from = firstText(turn.from, turn.role);
  const content = turn.value ?? turn.content ?? null;
  if (from === 'function_call') return { role: 'assistant', parts: readCallsFromText(content) };
  const role = ROLES.find(([pattern]) => pattern.test(from))?.[1] ?? from;
  return readMessage({ ...turn, role, content });
}
