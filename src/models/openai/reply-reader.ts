import type { Chunk, Usage } from '../../agent';
import { isJsonObject, parseJson, valueAt, type Json, type JsonObject } from '../../formats/json';
import { describeUnreadableLine, EARLY_FINISH } from '../server/server';
import { REASONING_FIELDS, type ReasoningForm } from './dialect';

/** A call whose fragments are still arriving. `text` is the JSON of its arguments so far. */
interface PartialCall {
  /** Empty if the server gave none. */
  id: string;
  name: string;
  text: string;
  extraContent?: Json;
}

type TextChunk = Chunk & { type: 'text' | 'thinking' };

const readString = (value: Json | undefined): string => (typeof value === 'string' ? value : '');

/** Where each usage figure is found in an event. Only llama.cpp sends `timings`. */
const USAGE_PATHS: [keyof Usage, string[]][] = [
  ['replyTokens', ['timings', 'predicted_n']],
  ['promptMs', ['timings', 'prompt_ms']],
  ['replyMs', ['timings', 'predicted_ms']],
  ['promptTokens', ['usage', 'prompt_tokens']],
  ['replyTokens', ['usage', 'completion_tokens']],
];

/** Any other finish reason, such as `abort` or `content_filter`, means that the reply is incomplete. */
const FINISH_REASONS = [
  [
    /^(stop|stop_sequence|end|end_turn|eos|eos_token|complete|tool_calls?|tool_use|function_call)$/i,
    'stop',
  ],
  [/^(length|model_length|max_tokens)$/i, 'length'],
] as const;

/** Content is a string, or a list of parts. Throws on a part that is neither text nor thinking. */
function readContent(content: Json | undefined, type: 'text' | 'thinking' = 'text'): TextChunk[] {
  if (typeof content === 'string') return [{ type, text: content }];
  return [content ?? []].flat().flatMap((part) => {
    if (!isJsonObject(part)) return readContent(readString(part), type);
    const thinking = part.thinking ?? part.reasoning;
    if (thinking !== undefined) return readContent(thinking, 'thinking');
    const text = part.text ?? part.refusal;
    if (typeof text !== 'string') throw new Error(describeUnreadableLine(JSON.stringify(part)));
    return readContent(text, /reasoning|thinking/.test(readString(part.type)) ? 'thinking' : type);
  });
}

/** Some models send no text for no arguments, and some encode theirs twice. */
function parseArguments(text: string): JsonObject | undefined {
  const parsed = text.trim() ? parseJson(text) : {};
  const value = typeof parsed === 'string' ? parseJson(parsed) : parsed;
  if (value === null) return {};
  return isJsonObject(value) ? value : undefined;
}

/**
 * Assembles one reply from the events of its stream. Calls are given last, because only then are
 * they known to be complete.
 */
export class ReplyReader {
  readonly #calls: PartialCall[] = [];
  readonly #byIndex = new Map<Json | undefined, PartialCall>();
  readonly #usage: Usage = {};
  #finishReason = '';
  /** How the server sent its reasoning, if it sent any. */
  reasoningForm?: ReasoningForm;

  /** The `extra_content` of each call that has any, under the call's id, or else its name. */
  get extraContent(): [string, Json][] {
    return this.#calls.flatMap(({ id, name, extraContent }) =>
      extraContent ? [[id || name, extraContent]] : [],
    );
  }

  read(event: JsonObject): Chunk[] {
    for (const [name, path] of USAGE_PATHS) {
      const value = valueAt(event, path);
      if (typeof value === 'number') this.#usage[name] = value;
    }
    const choice = valueAt(event, ['choices', '0']);
    const { delta, message, finish_reason } = isJsonObject(choice) ? choice : ({} as JsonObject);
    this.#finishReason ||= readString(finish_reason);
    // A server that does not stream sends the whole message.
    const fields = [delta, message].find(isJsonObject) ?? {};
    const { content, refusal, tool_calls } = fields;
    for (const fragment of Array.isArray(tool_calls) ? tool_calls : []) this.#addFragment(fragment);
    const parts = readContent(content);
    const field = REASONING_FIELDS.find((name) => readString(fields[name]));
    this.reasoningForm ??= parts.some(({ type }) => type === 'thinking') ? 'parts' : field;
    const chunks: TextChunk[] = [
      { type: 'thinking', text: readString(field && fields[field]) },
      ...parts,
      { type: 'text', text: readString(refusal) },
    ];
    return chunks.filter(({ text }) => text);
  }

  /**
   * Gives the calls and the final chunk. Throws if the reply is incomplete, or a call cannot be
   * read.
   */
  end(): Chunk[] {
    if (!this.#finishReason) throw new Error('Did not receive done or a finish reason.');
    const reason = FINISH_REASONS.find(([pattern]) => pattern.test(this.#finishReason))?.[1];
    if (!reason) throw new Error(EARLY_FINISH + this.#finishReason);
    const calls = this.#calls.flatMap(({ id, name, text }, index): Chunk | [] => {
      const args = parseArguments(text);
      const isCutOff =
        reason === 'length' && index === this.#calls.length - 1 && (!args || !text.trim());
      if (isCutOff) return [];
      if (!name || !args) throw new Error(`error parsing tool call: ${name}(${text})`);
      return { type: 'call', call: { name, arguments: args, ...(id && { id }) } };
    });
    return [...calls, { type: 'done', reason, usage: this.#usage }];
  }

  #addFragment(fragment: Json): void {
    const index = valueAt(fragment, ['index']);
    const id = valueAt(fragment, ['id']);
    const name = valueAt(fragment, ['function', 'name']);
    const argumentsPart = valueAt(fragment, ['function', 'arguments']);
    let call = this.#byIndex.get(index);
    // Some servers give every call the same index, or none, so the index alone cannot separate
    // calls.
    const hasWholeArguments = (): boolean => !!call?.text.trim() && !!parseArguments(call.text);
    const startsNewCall = !!name && (id ? id !== call?.id : hasWholeArguments());
    if (!call || startsNewCall) {
      call = { id: readString(id), name: '', text: '' };
      this.#calls.push(call);
      this.#byIndex.set(index, call);
    }
    call.name ||= readString(name);
    call.extraContent ??= valueAt(fragment, ['extra_content']);
    call.text += isJsonObject(argumentsPart)
      ? JSON.stringify(argumentsPart)
      : readString(argumentsPart);
  }
}
