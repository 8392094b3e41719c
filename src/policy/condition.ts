import type { Json } from '../formats/json';
import { describeCondition } from './describe';
import { findAtPath, type PathMatch } from './path';
import type { PatternCache } from './patterns';
import type { Condition, FieldTest } from './policy';
import { SubstringFilter } from './substring-filter';

/** Below this many characters, searching is quicker than making a sieve. */
const SIEVE_FROM = 2000;

/** All that one path leads to. */
interface Field {
  found: PathMatch[];
  lowered?: { texts: string[][]; sieve?: SubstringFilter };
}

/** Tests conditions against one context, and reads each field of it once. */
export class ConditionMatcher {
  readonly #context: Json;
  readonly #patterns: PatternCache;
  readonly #fields = new Map<string, Field>();

  constructor(context: Json, patterns: PatternCache) {
    this.#context = context;
    this.#patterns = patterns;
  }

  /** Says why a condition holds, without quoting what was judged, or gives `undefined`. */
  match(condition: Condition): string | undefined {
    if ('field' in condition) return this.#test(condition);
    if ('always' in condition) return 'always';
    if ('not' in condition)
      return this.match(condition.not) ? undefined : describeCondition(condition);
    const whys: string[] = [];
    for (const part of 'all' in condition ? condition.all : condition.any) {
      const why = this.match(part);
      if ('any' in condition ? why : !why) return why;
      if (why) whys.push(why);
    }
    return whys.join(', and ') || undefined;
  }

  #test(test: FieldTest): string | undefined {
    let field = this.#fields.get(test.field);
    if (!field)
      this.#fields.set(test.field, (field = { found: findAtPath(this.#context, test.field) }));
    if ('contains' in test) return search(field, test.contains);
    for (const { path, value } of field.found) {
      const words = this.#compare(test, value);
      if (words) return `${path} ${words}`;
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
        textsIn(value).some((text) => this.#patterns.test(test.matches, text)) &&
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

function search(field: Field, words: readonly string[]): string | undefined {
  const { texts, sieve } = (field.lowered ??= lower(field.found));
  for (const word of words) {
    const sought = word.toLowerCase();
    if (sieve?.mayContain(sought) === false) continue;
    const index = texts.findIndex((own) => own.some((text) => text.includes(sought)));
    if (index >= 0) return `${field.found[index]?.path} contains ${JSON.stringify(word)}`;
  }
  return undefined;
}

function lower(found: PathMatch[]): NonNullable<Field['lowered']> {
  const texts = found.map(({ value }) => textsIn(value).map((text) => text.toLowerCase()));
  const all = texts.flat();
  const length = all.reduce((sum, { length }) => sum + length, 0);
  return { texts, sieve: length < SIEVE_FROM ? undefined : new SubstringFilter(all) };
}

function textsIn(value: Json | undefined): string[] {
  if (value === undefined || value === null) return [];
  return typeof value === 'object' ? Object.values(value).flatMap(textsIn) : [String(value)];
}
