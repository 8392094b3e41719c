import type { Json } from '../formats/json';
import { describeCondition } from './describe';
import { findAtPath, type PathMatch } from './path';
import type { PatternCache } from './patterns';
import type { Condition, FieldTest } from './policy';
import { SubstringFilter } from './substring-filter';

/** Below this many characters, a plain search is quicker than building a filter. */
const MIN_LENGTH_FOR_FILTER = 2000;

/** The values that one path leads to, and their lowercase texts once a search has needed them. */
interface CachedField {
  found: PathMatch[];
  lowercase?: { texts: string[][]; filter?: SubstringFilter };
}

/** Tests conditions against one context, and reads each field of it once. */
export class ConditionMatcher {
  readonly #context: Json;
  readonly #patterns: PatternCache;
  readonly #fields = new Map<string, CachedField>();

  constructor(context: Json, patterns: PatternCache) {
    this.#context = context;
    this.#patterns = patterns;
  }

  /**
   * Says why a condition holds, without quoting the judged content. Gives `undefined` if the
   * condition does not hold.
   */
  match(condition: Condition): string | undefined {
    if ('field' in condition) return this.#test(condition);
    if ('always' in condition) return 'always';
    if ('not' in condition)
      return this.match(condition.not) ? undefined : describeCondition(condition);
    if ('any' in condition) {
      for (const part of condition.any) {
        const reason = this.match(part);
        if (reason) return reason;
      }
      return undefined;
    }
    const reasons: string[] = [];
    for (const part of condition.all) {
      const reason = this.match(part);
      if (!reason) return undefined;
      reasons.push(reason);
    }
    return reasons.join(', and ') || undefined;
  }

  #test(test: FieldTest): string | undefined {
    let field = this.#fields.get(test.field);
    if (!field) {
      field = { found: findAtPath(this.#context, test.field) };
      this.#fields.set(test.field, field);
    }
    if ('contains' in test) return findWord(field, test.contains);
    for (const { path, value } of field.found) {
      const reason = this.#compare(test, value);
      if (reason) return `${path} ${reason}`;
    }
    return undefined;
  }

  #compare(
    test: Exclude<FieldTest, { contains: string[] }>,
    value: Json | undefined,
  ): string | false {
    if ('equals' in test) return value === test.equals && `equals ${JSON.stringify(test.equals)}`;
    if ('matches' in test)
      return (
        collectTexts(value).some((text) => this.#patterns.test(test.matches, text)) &&
        `matches ${test.matches}`
      );
    if ('not_in' in test) {
      if (value === undefined) return 'is absent, and so not in the list';
      return !test.not_in.includes(value) && `is not in ${JSON.stringify(test.not_in)}`;
    }
    const isNumeric =
      typeof value === 'number' || (typeof value === 'string' && value.trim() !== '');
    return isNumeric && Number(value) > test.greater_than && `is greater than ${test.greater_than}`;
  }
}

function findWord(field: CachedField, words: readonly string[]): string | undefined {
  field.lowercase ??= prepareSearch(field.found);
  const { texts, filter } = field.lowercase;
  for (const word of words) {
    const lowercaseWord = word.toLowerCase();
    if (filter?.mayContain(lowercaseWord) === false) continue;
    const index = texts.findIndex((textsAtPath) =>
      textsAtPath.some((text) => text.includes(lowercaseWord)),
    );
    if (index >= 0) return `${field.found[index]?.path} contains ${JSON.stringify(word)}`;
  }
  return undefined;
}

function prepareSearch(found: PathMatch[]): NonNullable<CachedField['lowercase']> {
  const texts = found.map(({ value }) => collectTexts(value).map((text) => text.toLowerCase()));
  const all = texts.flat();
  const length = all.reduce((sum, { length }) => sum + length, 0);
  return { texts, filter: length < MIN_LENGTH_FOR_FILTER ? undefined : new SubstringFilter(all) };
}

function collectTexts(value: Json | undefined): string[] {
  if (value === undefined || value === null) return [];
  return typeof value === 'object' ? Object.values(value).flatMap(collectTexts) : [String(value)];
}
