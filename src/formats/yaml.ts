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

export type Dialect = DocumentOptions & SchemaOptions;

export type Placed<T> = Result<T> & { line?: number };

/** The texts that the library would write in a way that it misreads itself, or that Python does. */
const ODD = [
  UNPRINTABLE,
  /^(=|<<|\d{4}-\d\d?-\d.*)$/s,
  // A block that starts with white space, and a tab outside a block.
  /^(?=\s).*\n|^(?!.*\n).*\t/s,
];

const ODD_TEXT: ScalarTag = {
  tag: 'tag:yaml.org,2002:str',
  default: true,
  test: /(?!)/,
  identify: (value) => typeof value === 'string' && ODD.some((odd) => value.search(odd) >= 0),
  resolve: (text) => text,
  stringify: ({ value }) => printable(JSON.stringify(value)),
};

/** Python takes an exponent without a dot before it for text. */
function withDot(tag: ScalarTag): ScalarTag {
  const { stringify } = tag;
  if (!stringify || !/:(int|float)$/.test(tag.tag)) return tag;
  return { ...tag, stringify: (...given) => stringify(...given).replace(/^(-?\d+)e/, '$1.0e') };
}

/** The same tags, but they write every text and number so that Python reads it as it was. */
export const safeForPython = (tags: Tags): Tags => [
  ...(tags as ScalarTag[]).map(withDot),
  ODD_TEXT,
];

/** What a reader of YAML 1.1 would take for something else, such as `no`, is quoted too. */
export function writeIn(notation: Notation, value: object): string {
  return notation === 'JSON'
    ? `${printable(JSON.stringify(value, null, 2))}\n`
    : stringify(value, {
        aliasDuplicateObjects: false,
        lineWidth: 0,
        compat: 'yaml-1.1',
        customTags: safeForPython,
      });
}

/** Reads YAML, and so also JSON. A fault comes with its line where that is known. */
export function readYaml(
  text: string,
  dialect?: Dialect,
  levels = MAX_INNER_NESTING,
): Placed<Json> {
  try {
    // YAML allows a bare CR to end a line, and the library does not.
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

/** Reads YAML and checks it. A message of `check` starts with the path at fault, which gives the line. */
export function readYamlAs<T>(
  text: string,
  check: (value: Json) => Result<T>,
  dialect?: Dialect,
): Placed<T> {
  const yaml = readYaml(text, dialect);
  const read = yaml.ok ? check(yaml.value) : yaml;
  if (read.ok || !yaml.ok) return read;
  const document = parseDocument(text);
  const keys = pathAtFault(read.message).split('.');
  // A key that is missing is marked at what lacks it.
  const node = (document.getIn(keys, true) ??
    (keys.length > 1 ? document.getIn(keys.slice(0, -1), true) : undefined)) as
    { range?: number[] } | undefined;
  return { ...read, line: node?.range && text.slice(0, node.range[0]).split('\n').length };
}

export const pathAtFault = (message: string): string => message.split(' ', 1).join();
