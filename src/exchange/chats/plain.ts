// Messages as Ollama's and OpenAI's chat APIs take them.
import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import type { ForeignFormat, ForeignMessage, MessagePart } from './foreign';
import { readCalls, readContent, toResultParts } from './parts';
import { asId, asList, asObject, firstText, thinkingPart } from './values';

const ROLES = new Map([
  ['developer', 'system'],
  ['function', 'tool'],
]);

export function isMessage(value: Json): boolean {
  return (
    isJsonObject(value) &&
    typeof value.role === 'string' &&
    ['content', 'tool_calls', 'function_call'].some((key) => key in value)
  );
}

/** Stands for something that is not kept, so that it is listed. */
export const unreadMessage = (what: string): ForeignMessage => ({
  role: '',
  parts: [{ kind: 'unread', what }],
});

export function readMessage(message: JsonObject): ForeignMessage {
  const given = firstText(message.role).trim().toLowerCase();
  const role = ROLES.get(given) ?? given;
  const parts = [
    thinkingPart(message.thinking, message.reasoning_content, message.reasoning),
    ...readContent(message.content ?? message.refusal),
    ...asList(message.images).map((image): MessagePart => {
      const { filename, data } = asObject(image);
      return { kind: 'image', name: firstText(filename), source: firstText(image, data) };
    }),
    ...readCalls(message.tool_calls ?? [message.function_call ?? null]),
  ];
  // Anthropic's API sends results as a message from the user.
  if (parts.slice(1).every(({ kind }) => kind === 'result') && parts[1])
    return { role: 'tool', parts };
  const name = firstText(message.tool_name, message.name);
  return {
    role,
    parts: role === 'tool' ? toResultParts(asId(message.tool_call_id), name, parts) : parts,
  };
}

export const plainMessages: ForeignFormat = {
  name: 'messages',
  matches: ({ messages }) => asList(messages).some(isMessage),
  read({ title, system, options, tools, messages }) {
    return {
      title: firstText(title),
      system: firstText(system),
      options: asObject(options),
      messages: [
        ...(asList(tools).length > 0 ? [unreadMessage('the definitions of its tools')] : []),
        ...asList(messages).map((message) =>
          isJsonObject(message)
            ? readMessage(message)
            : unreadMessage('an entry that is not a message'),
        ),
      ],
    };
  },
};
