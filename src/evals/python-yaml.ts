import type { ScalarTag, Tags } from 'yaml';
import { safeForPython, type Dialect } from '../formats/yaml';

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

/**
 * Keeps a tag from matching the words that Python leaves as text, and from writing the string `<<`
 * as a merge key.
 */
function narrowTag(tag: ScalarTag): ScalarTag {
  const { test, stringify } = tag;
  if (tag.tag.endsWith(':merge')) return { ...tag, identify: (value) => typeof value === 'symbol' };
  if (!test || !stringify) return tag;
  return { ...tag, test: new RegExp(`(?!^(?:${TEXT_IN_PYTHON})$)${test.source}`) };
}

/** A date stays text, since JSON has no other form for it. */
const toPythonTags = (tags: Tags): Tags =>
  safeForPython(
    (tags as ScalarTag[]).filter(({ tag }) => !tag.endsWith(':timestamp')).map(narrowTag),
  );

/** YAML as Pydantic Evals reads it: a bare `no` is false, and `010` is 8. On writing, whatever any reader might mistake is quoted. */
export const PYTHON_YAML: Dialect = {
  version: '1.1',
  customTags: toPythonTags,
  compat: 'yaml-1.1',
};
