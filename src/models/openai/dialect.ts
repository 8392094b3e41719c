/** Servers differ in which parts of OpenAI's API they take. Only their refusals say how. */
import { valueAt, type JsonObject } from '../../formats/json';

export const REASONING_FIELDS = ['reasoning_content', 'reasoning'] as const;
/** `parts` means that reasoning is a part of the message's content, as Mistral has it. */
export type ReasoningForm = (typeof REASONING_FIELDS)[number] | 'parts';

/** What has been learnt about one server. The default, `{}`, suits local servers. */
export interface Dialect {
  /** Fields that are left out, or sent under their other name. */
  refusedFields?: readonly string[];
  /** The `type` of `response_format` that the server does not take. */
  refusedFormat?: 'json_object' | 'json_schema';
  /** The prompt must ask for JSON in words. */
  needsJsonInPrompt?: boolean;
  /** Call ids must be nine letters and digits. */
  needsShortIds?: boolean;
  /** Every reply must have its reasoning, and not only those of the current turn. */
  needsAllReasoning?: boolean;
  /** Every call must have a thought signature. */
  needsSignatures?: boolean;
  reasoningForm?: ReasoningForm;
}

/** Without one of these fields, a request would ask for something else. */
const ESSENTIAL_FIELDS = ['model', 'messages', 'tools', 'response_format', 'stream'];
const MESSAGE_FIELDS = [...REASONING_FIELDS, 'extra_content'];

const FIELD_REFUSAL =
  /unrecognized|unknown (field|name|param|arg)|unsupported|unexpected (field|key|param|arg)|extra_forbidden|not (permitted|allowed|supported)|does not support/i;

const NEEDS = [
  [/must contain the word .?json/i, 'needsJsonInPrompt'],
  [/tool.?call.?ids?\b|tool_calls\S*\.id\b/i, 'needsShortIds'],
  [/reasoning_content.*(passed back|is missing)|missing .?reasoning_content/i, 'needsAllReasoning'],
  [/missing a thought.signature/i, 'needsSignatures'],
] as const;

/** Gives the dialect with whatever a refusal of the request `body` says about the server. */
export function learnFromRefusal(dialect: Dialect, body: JsonObject, error: string): Dialect {
  const need = NEEDS.find(([pattern]) => pattern.test(error))?.[1];
  if (need) return { ...dialect, [need]: true };

  const format = valueAt(body, ['response_format', 'type']);
  const refusesFormat =
    /response.format/i.test(error) && /must be|only|unavailable|not supported/i.test(error);
  if (refusesFormat && (format === 'json_object' || format === 'json_schema'))
    return { refusedFormat: format, ...dialect };

  if (!FIELD_REFUSAL.test(error)) return dialect;
  const named = [...Object.keys(body), ...MESSAGE_FIELDS].filter(
    (field) => !ESSENTIAL_FIELDS.includes(field) && isNamed(field, error),
  );
  return { ...dialect, refusedFields: [...(dialect.refusedFields ?? []), ...named] };
}

/** A field such as `stop` is also a plain word, so it counts only in quotes or in a list. */
function isNamed(field: string, error: string): boolean {
  const before = field.includes('_') ? '\\b' : '(["\'`]|[:,] )';
  return new RegExp(`${before}${field}\\b`).test(error);
}
