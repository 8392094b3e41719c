import { parseDocument, stringify, type DocumentOptions, type SchemaOptions } from 'yaml';
import { MAX_INNER_NESTING, nestsTooDeeply, type Json } from './json';
import { messageOf, type Result } from './result';

export const NOTATIONS = ['YAML', 'JSON'] as const;
export type Notation = (typeof NOTATIONS)[number];

export type Dialect = DocumentOptions & SchemaOptions;

export type Placed<T> = Result<T> & { line?: number };

export function writeIn(notation: Notation, value: object): string {
  return notation === 'JSON'
    ? `${JSON.stringify(value, null, 2)}\n`
    : stringify(value, { aliasDuplicateObjects: false, lineWidth: 0 });
}

/** Reads YAML, and so also JSON. A fault comes with its line where that is known. */
export function readYaml(text: string, dialect?: Dialect): Placed<Json> {
  try {
    // YAML allows a bare CR to end a line, and the library does not.
    const document = parseDocument(text.replace(/\r\n?/g, '\n'), dialect);
    const [error] = document.errors;
    if (error)
      return {
        ok: false,
        message: error.message.replace(/ at line \d+.*/s, '.'),
        line: error.linePos?.[0].line,
      };
    const value: unknown = document.toJS();
    if (nestsTooDeeply(value, MAX_INNER_NESTING))
      return { ok: false, message: 'The text is nested too deeply.' };
    // YAML has values that JSON lacks, such as infinity, and what is stored must survive an export.
    return { ok: true, value: JSON.parse(JSON.stringify(value)) as Json };
  } catch (error) {
    return { ok: false, message: messageOf(error) };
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
