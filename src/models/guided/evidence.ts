import type { ToolSpec } from '../../agent';
import { isJsonObject, type Json } from '../../formats/json';
import { findKeywords, sharesKeyword, splitWords } from '../../formats/keywords';
import { hasWholeValue, toSearchableText } from '../../formats/whole-value';
import { findResultKeys, findTextLabel } from './labels';
import { findCodes } from './mentions';
import {
  listParameters,
  probablyWrites,
  refersTo,
  takesDate,
  takesEmail,
  takesIdentifier,
  takesNumber,
  type Parameter,
} from './parameters';
import {
  hasAnyDate,
  hasAnyNumber,
  isDateOrTime,
  restatesDuration,
  statesDateOrTime,
  statesNumber,
} from './quantities';
import type { PastCall, Transcript } from './transcript';

const EMAIL = /^\S+@\S+$/;
/** One word that has a digit, and no arithmetic. */
const CODE = /^(?=.*\d)[\p{L}\p{N}_#.:/-]+$/u;
/** In a longer conversation, asking the model is simpler than trying every word. */
const MAX_WORDS_TRIED = 500;
const WORD = /[\p{L}\p{N}]([\p{L}\p{N}_@.+/-]*[\p{L}\p{N}])?/gu;
const FILE_NAME = /^\S+\.[a-z]{2,4}$/i;

/**
 * What the conversation offers as arguments for one tool. A small model fills every parameter, with
 * an invented value if it has no other, so each value is checked against this before any call is made.
 */
export class Evidence {
  readonly #tool: ToolSpec;
  readonly #allParameters: Parameter[];
  /** What the user and the system prompt say. */
  readonly #statedText: string;
  readonly #results: PastCall[];
  readonly #allText: string;
  /** The same, with the values of JSON results set apart. */
  readonly #searchableText: string;
  /** The user's latest two messages. */
  readonly #userText: string;
  readonly #isGoal: boolean;

  /** `isGoal` means that the user asked for what this tool gives. Its values may then be reworded or worked out. */
  constructor(transcript: Transcript, tool: ToolSpec, tools: readonly ToolSpec[], isGoal: boolean) {
    const { systemTexts, userTexts, answerTexts, calls } = transcript;
    this.#tool = tool;
    this.#isGoal = isGoal;
    this.#userText = userTexts.slice(-2).join('\n');
    this.#allParameters = tools.flatMap(listParameters);
    // An earlier answer may itself be invented, so it is not good enough for a tool that writes.
    const answers = probablyWrites(tool) ? [] : answerTexts;
    this.#statedText = [...systemTexts, ...userTexts, ...answers].join('\n');
    // An error may list other people's ids, so only successful results count.
    this.#results = calls.filter(({ failure }) => !failure);
    this.#allText = [
      this.#statedText,
      ...this.#results.map(({ result }) => unescapeJson(result)),
    ].join('\n');
    const resultTexts = this.#results.map(({ result }) => toSearchableText(result));
    this.#searchableText = [this.#statedText, ...resultTexts].join('\n');
  }

  /** Whether a value can be traced to the conversation, and is the kind of value that the parameter takes. */
  supports(parameter: Parameter, value: Json): boolean {
    if (value === null || value === '') return false;
    if (parameter.schema.enum || typeof value === 'boolean')
      return this.#supportsChoice(parameter, value);
    if (Array.isArray(value)) return value.every((item) => this.supports(parameter, item));
    if (isJsonObject(value))
      return Object.entries(value).every(([name, child]) => {
        const field = { name, description: '', schema: {}, isRequired: false };
        const isId = takesIdentifier(field) || (typeof child === 'string' && EMAIL.test(child));
        return !isId || this.supports(field, child);
      });
    const text = String(value);
    if (takesEmail(parameter)) return EMAIL.test(text) && hasWholeValue(text, this.#searchableText);
    if (takesIdentifier(parameter) && !isAbbreviationOrProse(parameter, text))
      return this.#supportsIdentifier(parameter, text);
    if (typeof value !== 'number') return this.#supportsText(parameter, text);
    return this.#supportsNumber(parameter, value);
  }

  /** A goal that only reads may also take a number that is worked out or generally known, if it has another to go with it. */
  #supportsNumber(parameter: Parameter, value: number): boolean {
    const text = this.findQuantityText(parameter);
    if (statesNumber(value, text)) return true;
    if (!this.#isGoal || !parameter.isRequired || probablyWrites(this.#tool)) return false;
    const numberCount = listParameters(this.#tool).filter(takesNumber).length;
    return numberCount > 1 ? hasAnyNumber(text) : restatesDuration(value, text);
  }

  /** Whether no word of the conversation could be a value for an id, an address or a date, so that the model need not be asked. */
  lacks(parameter: Parameter): boolean {
    if (takesDate(parameter)) return !hasAnyDate(this.#allText);
    const isSingleValue = parameter.schema.type !== 'array' && parameter.schema.type !== 'object';
    if (!isSingleValue || !(takesEmail(parameter) || takesIdentifier(parameter))) return false;
    const words = new Set([...(this.#allText.match(WORD) ?? []), ...findCodes(this.#allText)]);
    return (
      words.size < MAX_WORDS_TRIED && ![...words].some((word) => this.supports(parameter, word))
    );
  }

  /** A choice that the user did not mention is accepted only if the goal cannot do without one, and they mentioned no other. */
  #supportsChoice({ name, description, schema, isRequired }: Parameter, value: Json): boolean {
    const isMentioned = (words: string): boolean =>
      sharesKeyword(words, this.#userText) || sharesWordStart(words, this.#userText);
    if (typeof value !== 'string')
      return isRequired || isMentioned(`${name} ${description} ${JSON.stringify(value)}`);
    if (isMentioned(value)) return true;
    if (!this.#isGoal) return isRequired && hasWholeValue(value, this.#searchableText);
    const choices = Array.isArray(schema.enum) ? schema.enum : [];
    const isOtherMentioned = choices.some(
      (one) => typeof one === 'string' && hasWholeValue(one, this.#userText),
    );
    return isRequired && !(probablyWrites(this.#tool) && isOtherMentioned);
  }

  /** Whether nothing but the model's opinion says that an identifier is of the kind that this parameter takes. */
  isKindUnclear(parameter: Parameter, value: Json): boolean {
    if (!takesIdentifier(parameter) || typeof value === 'object') return false;
    return this.#findOwner(parameter, this.#labelsOf(String(value))) !== 'this';
  }

  #supportsIdentifier(parameter: Parameter, value: string): boolean {
    if (!hasWholeValue(value, this.#searchableText)) return false;
    // A model tends to split a code that has a space.
    const parts = findCodes(this.#userText).flatMap((code) =>
      code === value ? [] : code.split(' '),
    );
    if (parts.includes(value) && !/-/.test(value)) return false;
    const labels = this.#labelsOf(value);
    const owner = this.#findOwner(parameter, labels);
    if (owner === 'other' || EMAIL.test(value) || this.#isPlaceholder(parameter, value))
      return false;
    if (!owner && probablyWrites(this.#tool) && this.#wasUsedAsOtherKind(parameter, value))
      return false;
    // "Order id alpha" gives an id, and "my order today" does not.
    if (owner === 'this' && !/\s/.test(value) && labels.at(-1)?.includes(' ')) return true;
    // Without a digit it is a name or an ordinary word, unless a tool returned it or the user gave it alone.
    const isGivenAlone = this.#statedText.split('\n').some((line) => line.trim() === value);
    const isReturned = this.#results.some(({ result }) =>
      hasWholeValue(value, toSearchableText(result)),
    );
    if (isGivenAlone) return true;
    // A small number or a year is an id only if something says so.
    if (/^(\d\d?|(19|20)\d\d)$/.test(value))
      return owner === 'this' || findResultKeys(value, this.#results).length > 0;
    if (/\s/.test(value)) return /\d/.test(value) && (isReturned || !/\p{Ll}{3}/u.test(value));
    return isReturned || /[\d_-]|^\p{Lu}+$/u.test(value);
  }

  #supportsText(parameter: Parameter, value: string): boolean {
    if (isDateOrTime(value)) return statesDateOrTime(value, this.findQuantityText(parameter));
    // A tool that writes may be given the name of a new file.
    if (FILE_NAME.test(value) && !EMAIL.test(value) && !probablyWrites(this.#tool))
      return hasWholeValue(value, this.#searchableText);
    if (EMAIL.test(value) || (CODE.test(value) && !/^[\d./-]+$/.test(value))) {
      const isForOther =
        EMAIL.test(value) &&
        this.#allParameters.some(takesEmail) &&
        !/mail|^to\b|recipient|query/i.test(`${parameter.name} ${parameter.description}`);
      return hasWholeValue(value, this.#searchableText) && !isForOther;
    }
    if (this.#isPlaceholder(parameter, value)) return false;
    if (!this.#isGoal) {
      const known = findKeywords(this.#allText);
      return [...findKeywords(value)].every((keyword) => known.has(keyword));
    }
    // Free text may be reworded, as "3 * 12" is for "three dozen". It must still share a word with the conversation.
    const isDerived =
      /^\p{L}{1,3}$/u.test(value) || (/\d/.test(value) && hasAnyNumber(this.#allText));
    // The words inside an email address say nothing about anything else.
    const text = this.#allText.replace(/[\w.+-]{1,64}@[\w.-]+/g, ' ');
    return isDerived || sharesKeyword(value, text) || sharesWordStart(value, text);
  }

  /** A model fills optional filters with any date or number that it sees in a result, so those must come from the user. */
  findQuantityText({ isRequired }: Parameter): string {
    const isFilter =
      !isRequired &&
      listParameters(this.#tool).some((one) => one.isRequired || takesIdentifier(one));
    return isFilter ? this.#statedText : this.#allText;
  }

  /** Whether the value only repeats the parameter's own name, as "my order" or "your_order_id" does. */
  #isPlaceholder({ name, description }: Parameter, value: string): boolean {
    if (value === description) return true;
    const isTyped = hasWholeValue(value, this.#userText);
    // A word with an underscore is a name that the user chose.
    if (isTyped && value.includes('_') && value !== name) return false;
    const own = findKeywords(
      `${name} ${this.#tool.name} ${isTyped ? 'id' : 'unknown none null user name id'}`,
    );
    const keywords = [...findKeywords(value)];
    return keywords.length > 0 && keywords.every((keyword) => own.has(keyword));
  }

  /** Whether another call has taken a value as an id that has nothing in common with this parameter. */
  #wasUsedAsOtherKind({ name, description }: Parameter, value: string): boolean {
    const usedNames = this.#results.flatMap((call) =>
      Object.keys(call.arguments).filter(
        (key) => JSON.stringify(call.arguments[key]).replaceAll('"', '') === value,
      ),
    );
    const used = this.#allParameters.filter(
      (one) => usedNames.includes(one.name) && takesIdentifier(one),
    );
    return (
      used.length > 0 &&
      !used.some(
        (one) =>
          one.name === name || refersTo(`${one.name} ${one.description}`, `${name} ${description}`),
      )
    );
  }

  /** What the conversation calls a value: its keys in results, and the words just before it in text. */
  #labelsOf(value: string): string[] {
    return [...findResultKeys(value, this.#results), findTextLabel(value, this.#statedText)];
  }

  /** Whose value the labels say it is: this parameter's, or that of another kind of identifier. Names count before descriptions. */
  #findOwner(parameter: Parameter, labels: string[]): 'this' | 'other' | undefined {
    const others = this.#allParameters.filter(
      (one) =>
        takesIdentifier(one) && (!one.description || one.description !== parameter.description),
    );
    for (const field of ['name', 'description'] as const) {
      const isNamed = (one: Parameter): boolean =>
        labels.some((label) => refersTo(label, one[field]));
      if (isNamed(parameter)) return 'this';
      if (others.some(isNamed)) return 'other';
    }
    return undefined;
  }
}

/** A currency's or a country's code can be worked out from its name, and source code is no identifier at all. */
function isAbbreviationOrProse({ name, description }: Parameter, value: string): boolean {
  const isCode = splitWords(`${name} ${description}`).includes('code');
  return isCode && (/^\p{Lu}{2,3}$|^[a-z]{2}(-[A-Z]{2})?$/u.test(value) || /[(=;\n]/.test(value));
}

/** Matches "Italian" to "Italy". */
function sharesWordStart(value: string, text: string): boolean {
  const starts = new Set(splitWords(text).map((word) => word.slice(0, 4)));
  return splitWords(value).some((word) => word.length > 4 && starts.has(word.slice(0, 4)));
}

/** In JSON text, `\n` before a value would read as part of the same word. */
function unescapeJson(text: string): string {
  return text.replace(/\\[nrt]/g, ' ').replace(/\\(["\\/])/g, '$1');
}
