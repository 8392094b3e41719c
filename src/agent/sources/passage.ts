import type { Json } from '../../formats/json';
import { toSearchableText, type ValueSearch } from '../../formats/whole-value';
import type { ArgumentSource } from '../conversation/source';

/** A text in which the value of an argument may stand, and the source that a value found there has. */
export interface Passage {
  source: ArgumentSource;
  text: string;
  /** The text is a tool's result, and so may be JSON. */
  isResult?: true;
  /** A result's text after parsing, once a search has needed it. */
  parsedText?: string;
  /** Only for a result: the values that the model made up and passed in, which the result may merely repeat. */
  modelInputs?: readonly Json[];
}

export function passageHas(passage: Passage, search: ValueSearch): boolean {
  const { text, isResult } = passage;
  if (!isResult) return search.indexIn(text) >= 0;
  // Parsing is slow, and most results can be ruled out without it. Only an escape can hide a value.
  const mayHaveValue = text.includes('\\') || search.occursIn(text);
  return mayHaveValue && search.indexIn((passage.parsedText ??= toSearchableText(text))) >= 0;
}
