import { checkMessageSize, type ReplyFormat } from '../../agent';
import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import type { Result } from '../../formats/result';
import { checkAgainstSchema } from '../../formats/schema-check';
import { findFileNameError } from '../../tools/folder';

export interface CaseMessage {
  role: 'system' | 'user' | 'assistant';
  content: string;
}

/** A tool as the Berkeley Function Calling Leaderboard (BFCL) describes it, with Python's names for types. */
export interface OfferedFunction {
  name: string;
  description?: string;
  parameters?: JsonObject;
}

/** What a case sends to the agent. */
export interface CaseInputs {
  /** The messages before the prompt. */
  history: CaseMessage[];
  prompt: string;
  format?: ReplyFormat;
  /** Texts for the chat's folder, by name. */
  files?: Record<string, string>;
  /** Functions that are offered in place of the agent's tools. None of them is run. */
  functions?: OfferedFunction[];
}

const text = { type: 'string' };
const INPUT_SCHEMAS = {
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

type StructuredInputs = Partial<Omit<CaseInputs, 'history'>> & { messages?: CaseMessage[] };

/**
 * Whether the inputs use Paddock's keys only. Any other object is sent to the model whole, as
 * JSON.
 */
function isStructured(inputs: Json): boolean {
  const keys = isJsonObject(inputs) ? Object.keys(inputs) : [];
  return (
    keys.some((key) => key === 'prompt' || key === 'messages') &&
    keys.every((key) => Object.hasOwn(INPUT_SCHEMAS, key))
  );
}

export const asText = (value: Json): string =>
  typeof value === 'string' ? value : JSON.stringify(value);

/** Reads a case's inputs. `path` is their location in the dataset, for error messages. */
export function readInputs(inputs: Json, path: string): Result<CaseInputs> {
  const refuse = (message: string): Result<never> => ({
    ok: false,
    message: `${path} cannot be sent: ${message}`,
  });
  const given = isStructured(inputs) ? inputs : { prompt: asText(inputs) };
  const read = checkAgainstSchema<StructuredInputs>(
    { properties: INPUT_SCHEMAS },
    given,
    'The input',
  );
  if (!read.ok) return refuse(read.message);
  const { messages = [], prompt, ...options } = read.value;
  const history = prompt === undefined ? messages.slice(0, -1) : messages;
  const last = prompt === undefined ? messages.at(-1) : { role: 'user', content: prompt };
  if (last?.role !== 'user') return refuse("The last message must be the user's.");
  const oversized = [...history, last]
    .map(({ content }) => checkMessageSize(content))
    .find((sized) => !sized.ok);
  const error = oversized?.message ?? findFileNameError(Object.keys(options.files ?? {}));
  return error ? refuse(error) : { ok: true, value: { ...options, history, prompt: last.content } };
}
