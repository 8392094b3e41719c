import { checkMessageSize, type ReplyFormat } from '../agent';
import { isJsonObject, type Json, type JsonObject } from '../formats/json';
import type { Result } from '../formats/result';
import { checkAgainstSchema } from '../formats/schema-check';
import { nameFault } from '../tools/folder';

export interface CaseMessage {
  role: 'system' | 'user' | 'assistant';
  content: string;
}

/** A tool as BFCL describes it, with Python's names for types. */
export interface OfferedFunction {
  name: string;
  description?: string;
  parameters?: JsonObject;
}

/** What a case puts to the agent. */
export interface CaseInputs {
  /** What was said before. */
  history: CaseMessage[];
  prompt: string;
  format?: ReplyFormat;
  /** Texts for the chat's folder, by name. */
  files?: Record<string, string>;
  /** They are offered in place of the agent's tools, and none is run. */
  functions?: OfferedFunction[];
}

const text = { type: 'string' };
const EXTRAS = {
  prompt: text,
  messages: {
    type: 'array',
    items: {
      type: 'object',
      required: ['role', 'content'],
      properties: { role: { enum: ['system', 'user', 'assistant'] }, content: text },
    },
  },
  format: { anyOf: [{ const: 'json' }, { type: 'object' }] },
  files: { type: 'object', additionalProperties: text },
  functions: {
    type: 'array',
    items: {
      type: 'object',
      required: ['name'],
      properties: { name: text, description: text, parameters: { type: 'object' } },
    },
  },
};

type Extras = Partial<Omit<CaseInputs, 'history'>> & { messages?: CaseMessage[] };

/** An object with a key that Paddock does not know is the author's own, and goes to the model whole. */
function isOurs(inputs: Json): boolean {
  const keys = isJsonObject(inputs) ? Object.keys(inputs) : [];
  return (
    keys.some((key) => key === 'prompt' || key === 'messages') &&
    keys.every((key) => Object.hasOwn(EXTRAS, key))
  );
}

export const asText = (value: Json): string =>
  typeof value === 'string' ? value : JSON.stringify(value);

/** `path` says where they stand in the dataset. */
export function readInputs(inputs: Json, path: string): Result<CaseInputs> {
  const refuse = (message: string): Result<never> => ({
    ok: false,
    message: `${path} cannot be sent: ${message}`,
  });
  const given = isOurs(inputs) ? inputs : { prompt: asText(inputs) };
  const read = checkAgainstSchema<Extras>({ properties: EXTRAS }, given, 'It');
  if (!read.ok) return refuse(read.message);
  const { messages = [], prompt, ...extras } = read.value;
  const history = prompt === undefined ? messages.slice(0, -1) : messages;
  const last = prompt === undefined ? messages.at(-1) : { role: 'user', content: prompt };
  if (last?.role !== 'user') return refuse("The last message must be the user's.");
  const large = [...history, last]
    .map(({ content }) => checkMessageSize(content))
    .find((sized) => !sized.ok);
  const fault = large?.message ?? nameFault(Object.keys(extras.files ?? {}));
  return fault ? refuse(fault) : { ok: true, value: { ...extras, history, prompt: last.content } };
}
