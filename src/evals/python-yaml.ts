import type { ScalarTag, Tags } from 'yaml';
import type { Dialect } from '../agent/yaml';

/** The bare words that the library's YAML 1.1 would take for a boolean or a number, and Python leaves as text. */
const TEXT_IN_PYTHON = [
  /[yYnN]/,
  // An exponent counts only after a dot, and with a sign.
  /[-+]?[\d_]*[eE].*|[-+]?[\d_]*\.[\d_]*[eE]\d+/,
  /[-+]?0[\d_]*[89][\d_]*|[-+]?0[\d_]*(?::\d+)+/,
  /[-+]?\.(?:_.*|[eE].*)?|[-+]\.\d.*/,
]
  .map(({ source }) => source)
  .join('|');

/** Python refuses these, or takes them for the end of a line. */
const UNSAFE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

const quoted = (text: string): string =>
  JSON.stringify(text).replace(
    UNSAFE,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** The texts that the library would write in a way that Python misreads. */
const ODD_TEXT: ScalarTag = {
  tag: 'tag:yaml.org,2002:str',
  default: true,
  test: /(?!)/,
  identify: (value) =>
    typeof value === 'string' &&
    (/^(=|<<|\d{4}-\d\d?-\d.*)$/s.test(value) || value.search(UNSAFE) >= 0),
  resolve: (text) => text,
  stringify: ({ value }) => quoted(value as string),
};

function narrowed(tag: ScalarTag): ScalarTag {
  const { test, stringify } = tag;
  if (tag.tag.endsWith(':merge')) return { ...tag, identify: (value) => typeof value === 'symbol' };
  if (!test || !stringify) return tag;
  return {
    ...tag,
    test: new RegExp(`(?!^(?:${TEXT_IN_PYTHON})$)${test.source}`),
    stringify: (...given) => stringify(...given).replace(/^(-?\d+)e/, '$1.0e'),
  };
}

/** A date stays text, since JSON has no other form for it. */
const asInPython = (tags: Tags): Tags => [
  ...(tags as ScalarTag[]).filter(({ tag }) => !tag.endsWith(':timestamp')).map(narrowed),
  ODD_TEXT,
];

/** YAML as Pydantic Evals reads it: a bare `no` is false, and `010` is 8. On writing, whatever any reader might mistake is quoted. */
export const PYTHON_YAML: Dialect = { version: '1.1', customTags: asInPython, compat: 'yaml-1.1' };
