import {
  parseDocument,
  stringify,
  type DocumentOptions,
  type ScalarTag,
  type SchemaOptions,
  type Tags,
} from 'yaml';
import { MAX_INNER_NESTING, nestsTooDeeply, printable, UNPRINTABLE, type Json } from './json';
import { tooDeep } from './read-json';
import { errorMessage, type Result } from './result';

export const NOTATIONS = ['YAML', 'JSON'] as const;
export type Notation = (typeof NOTATIONS)[number];

/** Options of the `yaml` package. */
export type Dialect = DocumentOptions & SchemaOptions;

/** A result whose error may come with a line number. */
export type ResultWithLine<T> = Result<T> & { line?: number };

/** Strings that the `yaml` package would write in a form that Python, or the package itself, misreads. */
const NEEDS_QUOTES = [
  UNPRINTABLE,
  /^(=|<<|\d{4}-\d\d?-\d.*)$/s,
  // A block that starts with white space, and a tab outside a block.
  /^(?=\s).*\n|^(?!.*\n).*\t/s,
];

const QUOTED_STRING_TAG: ScalarTag = {
  tag: 'tag:yaml.org,2002:str',
  default: true,
  test: /(?!)/,
  identify: (value) =>
    typeof value === 'string' && NEEDS_QUOTES.some((pattern) => value.search(pattern) >= 0),
  resolve: (text) => text,
  stringify: ({ value }) => printable(JSON.stringify(value)),
};

/** Writes `1e5` as `1.0e5`, because Python reads the former as a string. */
function withDot(tag: ScalarTag): ScalarTag {
  const { stringify } = tag;
  if (!stringify || !/:(int|float)$/.test(tag.tag)) return tag;
  return { ...tag, stringify: (...given) => stringify(...given).replace(/^(-?\d+)e/, '$1.0e') };
}

/** Changes YAML tags so that Python reads back every string and number unchanged. */
export const safeForPython = (tags: Tags): Tags => [
  ...(tags as ScalarTag[]).map(withDot),
  QUOTED_STRING_TAG,
];

/** Writes a value as JSON or YAML. A string that YAML 1.1 would read as another type, such as `no`, is quoted. */
export function stringifyAs(notation: Notation, value: object): string {
  return notation === 'JSON'
    ? `${printable(JSON.stringify(value, null, 2))}\n`
    : stringify(value, {
        aliasDuplicateObjects: false,
        lineWidth: 0,
        compat: 'yaml-1.1',
        customTags: safeForPython,
      });
}

/** Reads YAML, and so also JSON. An error comes with its line, if that is known. */
export function readYaml(
  text: string,
  dialect?: Dialect,
  levels = MAX_INNER_NESTING,
): ResultWithLine<Json> {
  try {
    // YAML allows a bare CR to end a line, and the `yaml` package does not.
    const document = parseDocument(text.replace(/\r\n?/g, '\n'), { ...dialect, logLevel: 'error' });
    const [error] = document.errors;
    if (error?.code === 'RESOURCE_EXHAUSTION') return tooDeep('The text', levels);
    if (error)
      return {
        ok: false,
        message: error.message.replace(/ at line \d+.*/s, '.'),
        line: error.linePos?.[0].line,
      };
    const value: unknown = document.toJS();
    if (nestsTooDeeply(value, levels)) return tooDeep('The text', levels);
    // YAML has values that JSON lacks, such as infinity, and what is stored must survive an export.
    return { ok: true, value: JSON.parse(JSON.stringify(value)) as Json };
  } catch (error) {
    return { ok: false, message: errorMessage(error) };
  }
}

/** Reads YAML and checks it. An error message from `check` must start with the path of the invalid value, from which the line is found. */
export function readYamlAs<T>(
  text: string,
  check: (value: Json) => Result<T>,
  dialect?: Dialect,
): ResultWithLine<T> {
  const yaml = readYaml(text, dialect);
  const read = yaml.ok ? check(yaml.value) : yaml;
  if (read.ok || !yaml.ok) return read;
  const document = parseDocument(text);
  const keys = errorPath(read.message).split('.');
  // For a missing key, the line of its parent is given.
  const node = (document.getIn(keys, true) ??
    (keys.length > 1 ? document.getIn(keys.slice(0, -1), true) : undefined)) as
    { range?: number[] } | undefined;
  return { ...read, line: node?.range && text.slice(0, node.range[0]).split('\n').length };
}

/** The dotted path with which a schema error's message starts. */
export const errorPath = (message: string): string => message.split(' ', 1).join();
