/**
 * Decides what the model may write for each parameter. Left to itself, a small model fills optional
 * parameters that nobody mentioned, skips those that were, and miscopies ids.
 */
import { isHandoff, type ToolSpec } from '../../agent';
import { parseJson, valueAt, type Json } from '../../formats/json';
import { findKeywords, splitWords } from '../../formats/keywords';
import { hasWholeValue } from '../../formats/whole-value';
import { endedInFailure } from './attempts';
import type { Evidence } from './evidence';
import { narrowToNamedItems } from './lists';
import { findCodes } from './mentions';
import {
  listParameters,
  refersTo,
  takesDate,
  takesIdentifier,
  takesNumber,
  type Field,
  type Parameter,
} from './parameters';
import { findQuantities, hasAnyDate, hasAnyNumber, isDateOrTime } from './quantities';
import { readErrorMessage } from './recovery';
import type { Transcript } from './transcript';

/** A longer choice makes a grammar slow, so the model then writes the id freely. */
const MAX_CHOICES = 40;
const MAX_VALUES_TRIED = 400;

type Scalar = [key: string, value: string | number];

/** `sources` names, for each parameter that another tool was called for, that tool. */
export function listFields(
  tool: ToolSpec,
  transcript: Transcript,
  evidence: Evidence,
  sources: Readonly<Record<string, string>>,
): Field[] {
  const request = transcript.userTexts.at(-1) ?? '';
  const parameters = listParameters(tool);
  const errors = transcript.latestCalls
    .filter(({ name, failure }) => name === tool.name && failure === 'error')
    .map(({ result }) => readErrorMessage(result));
  const ids = listIdChoices(parameters, transcript, evidence, sources);
  const isFoundBySource = parameters.some(({ name }) => Object.hasOwn(sources, name));
  return parameters.flatMap((parameter): Field | [] => {
    const { name, isRequired, schema } = parameter;
    if (isRequired) {
      const wasSought = Object.hasOwn(sources, name) || endedInFailure(tool.name, transcript);
      const choices = ids.get(name) ?? (wasSought ? listNamesakeValues(parameter, transcript) : []);
      return { parameter, isForced: true, choices };
    }
    if (takesIdentifier(parameter) && Object.hasOwn(sources, name)) {
      const choices = listReturnedIds(parameter, sources[name], evidence, transcript);
      if (choices.length > 0) return { parameter, isForced: true, choices };
    }
    if (schema.type === 'boolean' && isAskedFor(parameter, request))
      return { parameter, isForced: true, choices: [true] };
    const text = evidence.findQuantityText(parameter);
    const cannotBeGiven =
      (takesIdentifier(parameter) &&
        (evidence.lacks(parameter) || (isFoundBySource && !/\d/.test(request)))) ||
      (takesDate(parameter) && !hasAnyDate(text)) ||
      (takesNumber(parameter) && !takesIdentifier(parameter) && !hasAnyNumber(text)) ||
      (isHandoff(tool) && schema.type === 'object');
    if (cannotBeGiven) return [];
    const choices = takesNumber(parameter) ? listAmounts(parameter, parameters, request) : [];
    const isGrouping = splitWords(name).at(-1) === 'by' && /\b(by|per)\b/i.test(request);
    const isNamedInError = errors.some((error) => hasWholeValue(name, error));
    return { parameter, isForced: choices.length > 0 || isGrouping || isNamedInError, choices };
  });
}

/** Whether the request has every word of a switch's name, in a clause without a negation. */
function isAskedFor({ name }: Parameter, request: string): boolean {
  const words = [...findKeywords(name)];
  return request.split(/[.,;!?]/).some((clause) => {
    const keywords = findKeywords(clause);
    const isNamed = words.length > 0 && words.every((word) => keywords.has(word));
    return isNamed && !/\b(no|not|never|without|off|false|non)\b|n['’]t\b/i.test(clause);
  });
}

/** The strings that the latest results have under the parameter's own name. */
function listNamesakeValues({ name, schema }: Parameter, { latestCalls }: Transcript): Json[] {
  if (schema.type !== 'string' || schema.enum) return [];
  const items = latestCalls.flatMap(({ failure, result }) => (failure ? [] : parseJson(result)));
  const values = items
    .map((item) => valueAt(item, [name]))
    .filter((one) => typeof one === 'string');
  return [...new Set(values)].slice(0, MAX_CHOICES);
}

/** The amounts that the request gives in a unit that only this parameter is named after, such as "3 nights" for `nights`. */
function listAmounts(parameter: Parameter, all: readonly Parameter[], request: string): number[] {
  const amounts = findQuantities(request).filter(({ unit }) => {
    const [keyword = ''] = findKeywords(unit);
    const named = all.filter(({ name }) => findKeywords(name).has(keyword));
    return named.length === 1 && named[0] === parameter;
  });
  const mayBeNegative = /\b(ago|back|before|earlier|last|minus|less|below)\b|-\d/i.test(request);
  return [
    ...new Set(amounts.flatMap(({ amount }) => (mayBeNegative ? [amount, -amount] : amount))),
  ];
}

/** The choices for each required id. If results give every id but one, a code that the user typed must be that one. */
function listIdChoices(
  parameters: readonly Parameter[],
  transcript: Transcript,
  evidence: Evidence,
  sources: Readonly<Record<string, string>>,
): Map<string, Json[]> {
  const ids = parameters.filter(
    (one) => one.isRequired && takesIdentifier(one) && one.schema.type !== 'array',
  );
  const choices = new Map(
    ids.map((one) => [one.name, listReturnedIds(one, sources[one.name], evidence, transcript)]),
  );
  const [open, ...others] = ids.filter(({ name }) => !choices.get(name)?.length);
  if (open && others.length === 0 && ids.length > 1) {
    const typed = findCodes(transcript.userTexts.at(-1) ?? '');
    choices.set(
      open.name,
      typed.filter((code) => evidence.supports(open, code)),
    );
  }
  return choices;
}

/** The ids that a parameter could take from the results of the tool that was called for it, or of a tool named after it. */
function listReturnedIds(
  parameter: Parameter,
  source: string | undefined,
  evidence: Evidence,
  transcript: Transcript,
): Json[] {
  const request = transcript.userTexts.at(-1) ?? '';
  const hasTypedOne = [...findCodes(request), ...(request.match(/\d+/g) ?? [])].some(
    (id) => !evidence.isKindUnclear(parameter, id),
  );
  const isSource = (name: string): boolean =>
    source ? name === source : refersTo(name, parameter.name) && !hasTypedOne;
  const results = transcript.turnCalls
    .filter(({ name, failure }) => isSource(name) && !failure)
    .map(({ result }) => narrowToNamedItems(parseJson(result) ?? null, transcript));
  const entries = listScalars(results, '');
  if (entries.length > MAX_VALUES_TRIED) return [];
  const supported = entries.filter(([, value]) => evidence.supports(parameter, value));
  const isLabelled = ([, value]: Scalar): boolean => !evidence.isKindUnclear(parameter, value);
  const codes = supported.filter(looksLikeId);
  // A key such as `order_total` also names an order, so a value that looks like an id is preferred.
  const best = [codes.filter(isLabelled), codes, supported.filter(isLabelled)].find(
    ({ length }) => length > 0,
  );
  const ids = [...new Set(best?.map(([, value]) => value))];
  return ids.length > MAX_CHOICES ? [] : ids;
}

/** A string must have a digit, and be neither a phrase nor a date. A number must stand under a key for an id, or for a person. */
function looksLikeId([key, value]: Scalar): boolean {
  if (typeof value === 'number')
    return (
      Number.isInteger(value) &&
      /^(id|no|number|ref|owner|customer|client|user)$/.test(splitWords(key).at(-1) ?? '')
    );
  return /\d/.test(value) && !isDateOrTime(value) && !(/\s/.test(value) && /\p{Ll}/u.test(value));
}

function listScalars(json: Json, key: string): Scalar[] {
  if (json === null || typeof json === 'boolean') return [];
  if (Array.isArray(json)) return json.flatMap((item) => listScalars(item, key));
  if (typeof json !== 'object') return [[key, json]];
  return Object.entries(json).flatMap(([name, child]) => listScalars(child, name));
}
