import type { Chunk, Usage } from '../../agent';
import { isJsonObject, parseJson, valueAt, type Json, type JsonObject } from '../../formats/json';

interface Fragments {
  id?: string;
  name: string;
  text: string;
}

const textIn = (value: Json | undefined): string => (typeof value === 'string' ? value : '');

/** The `timings` are llama.cpp's. */
const FIGURES: [keyof Usage, string[]][] = [
  ['replyTokens', ['timings', 'predicted_n']],
  ['promptMs', ['timings', 'prompt_ms']],
  ['replyMs', ['timings', 'predicted_ms']],
  ['promptTokens', ['usage', 'prompt_tokens']],
  ['replyTokens', ['usage', 'completion_tokens']],
];

/** Some models send no text for no arguments, and some encode theirs twice. */
function argumentsIn(text: string): JsonObject | undefined {
  const once = text.trim() ? parseJson(text) : {};
  const value = typeof once === 'string' ? parseJson(once) : once;
  return isJsonObject(value) ? value : undefined;
}

/** Puts one reply together from the events of its stream. Calls come last, as only then are they known to be whole. */
export class ReplyReader {
  readonly #calls: Fragments[] = [];
  readonly #byIndex = new Map<Json | undefined, Fragments>();
  readonly #usage: Usage = {};
  #finish = '';

  read(event: JsonObject): Chunk[] {
    for (const [name, path] of FIGURES) {
      const figure = valueAt(event, path);
      if (typeof figure === 'number') this.#usage[name] = figure;
    }
    const choice = valueAt(event, ['choices', '0']);
    const { delta, message, finish_reason } = isJsonObject(choice) ? choice : ({} as JsonObject);
    this.#finish ||= textIn(finish_reason);
    // A server that does not stream sends the whole message.
    const { content, reasoning, reasoning_content, tool_calls } =
      [delta, message].find(isJsonObject) ?? {};
    for (const fragment of Array.isArray(tool_calls) ? tool_calls : []) this.#add(fragment);
    const chunks = [
      { type: 'thinking', text: textIn(reasoning) || textIn(reasoning_content) },
      { type: 'text', text: textIn(content) },
    ] as const;
    return chunks.filter(({ text }) => text);
  }

  /** It throws if the reply is not whole, or a call cannot be read. */
  end(): Chunk[] {
    if (!this.#finish) throw new Error('Did not receive done or a finish reason.');
    const reason = this.#finish === 'length' ? 'length' : 'stop';
    const calls = this.#calls.flatMap(({ id, name, text }, at): Chunk | [] => {
      const args = argumentsIn(text);
      const isCut = reason === 'length' && at === this.#calls.length - 1 && (!args || !text.trim());
      if (isCut) return [];
      if (!name || !args) throw new Error(`error parsing tool call: ${name}(${text})`);
      return { type: 'call', call: { name, arguments: args, ...(id && { id }) } };
    });
    return [...calls, { type: 'done', reason, usage: this.#usage }];
  }

  #add(fragment: Json): void {
    const [index, id, name, given] = ['index', 'id', 'function.name', 'function.arguments'].map(
      (path) => valueAt(fragment, path.split('.')),
    );
    let call = this.#byIndex.get(index);
    // Some servers give every call the same index, or none.
    const isAnother =
      !!name && (id ? id !== call?.id : !!call?.text.trim() && !!argumentsIn(call.text));
    if (!call || isAnother) {
      call = { id: textIn(id), name: '', text: '' };
      this.#calls.push(call);
      this.#byIndex.set(index, call);
    }
    call.name ||= textIn(name);
    call.text += isJsonObject(given) ? JSON.stringify(given) : textIn(given);
  }
}
