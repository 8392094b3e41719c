// The rules by which the Berkeley Function Calling Leaderboard matches calls with answers.
import type { ToolCallRequest } from '../../agent';
import { isJsonObject, valueAt, type Json, type JsonObject } from '../../formats/json';
import type { OfferedFunction } from '../inputs/case-inputs';
import { previewJson } from './evaluator';
import { equals, pythonTypeName } from './python';

/**
 * The accepted values of each parameter of one function. An empty string among them makes the
 * parameter optional.
 */
export type BfclAnswer = Record<string, Record<string, Json[]>>;

const PYTHON_TYPES = new Map<Json | undefined, string>(
  Object.entries({
    string: 'str',
    any: 'str',
    integer: 'int',
    float: 'float',
    boolean: 'bool',
    array: 'list',
    tuple: 'list',
    dict: 'dict',
  }),
);

/** JSON cannot tell 5.0 from 5, so any number serves as a float. */
const hasType = (value: Json, type: string | undefined): boolean =>
  pythonTypeName(value) === type || (type === 'float' && typeof value === 'number');

/** The type of the accepted values, which may differ from the declared type. */
function findAcceptedType(accepted: Json[]): string | undefined {
  const first = accepted.find((candidate) => candidate !== '');
  return first === undefined ? undefined : pythonTypeName(first);
}

const normalize = (value: Json): Json =>
  typeof value === 'string'
    ? value
        .replace(/[ ,./\-_*^]/g, '')
        .toLowerCase()
        .replaceAll("'", '"')
    : value;

/** In an accepted object, each key has its own list of accepted values. */
function matchesObject(value: Json, accepted: Json | undefined): boolean {
  if (!isJsonObject(value) || !isJsonObject(accepted)) return false;
  const choices = (key: string): Json[] => [valueAt(accepted, [key]) ?? []].flat();
  return (
    Object.entries(value).every(([key, item]) =>
      choices(key).some((candidate) => equals(normalize(candidate), normalize(item))),
    ) &&
    Object.keys(accepted).every((key) => Object.hasOwn(value, key) || choices(key).includes(''))
  );
}

function matchesList(value: Json[], accepted: Json, itemType: string | undefined): boolean {
  const items = accepted === '' ? [] : accepted;
  if (!Array.isArray(items) || items.length !== value.length) return false;
  if (itemType === 'dict') return value.every((item, index) => matchesObject(item, items[index]));
  const isTyped = value.every(
    (item) => !itemType || hasType(item, itemType) || hasType(item, findAcceptedType(items)),
  );
  return isTyped && equals(value.map(normalize), items.map(normalize));
}

function findValueMismatch(value: Json, schema: JsonObject, accepted: Json[]): string | undefined {
  const declared = PYTHON_TYPES.get(schema.type);
  const first = accepted.find((candidate) => candidate !== '');
  const acceptsOtherType = first !== undefined && !hasType(first, declared);
  if (!hasType(value, declared) && !hasType(value, findAcceptedType(accepted)))
    return `is of the type ${pythonTypeName(value)}, not ${declared ?? findAcceptedType(accepted)}`;
  const isAccepted = accepted.some((candidate) => {
    if (acceptsOtherType) return equals(value, candidate);
    if (Array.isArray(value))
      return matchesList(value, candidate, PYTHON_TYPES.get(valueAt(schema, ['items', 'type'])));
    return isJsonObject(value)
      ? matchesObject(value, candidate)
      : equals(normalize(value), normalize(candidate));
  });
  return isAccepted ? undefined : `is ${previewJson(value)}, not one of ${previewJson(accepted)}`;
}

function findCallMismatch(
  call: ToolCallRequest,
  answer: BfclAnswer,
  functions: readonly OfferedFunction[],
): string | undefined {
  const [name, acceptedArguments = {}] = Object.entries(answer)[0] ?? [];
  if (call.name !== name) return `${call.name} was called, not ${name}.`;
  const { properties = {}, required = [] } =
    functions.find((candidate) => candidate.name === name)?.parameters ?? {};
  const needed = [
    required,
    Object.keys(acceptedArguments).filter((key) => !acceptedArguments[key]?.includes('')),
  ].flat() as string[];
  const missing = needed.find((key) => !Object.hasOwn(call.arguments, key));
  if (missing !== undefined) return `${name} was not given ${missing}.`;
  for (const [key, value] of Object.entries(call.arguments)) {
    const [schema, accepted] = [valueAt(properties, [key]), valueAt(acceptedArguments, [key])];
    const mismatch =
      isJsonObject(schema) && Array.isArray(accepted)
        ? findValueMismatch(value, schema, accepted)
        : 'was not expected';
    if (mismatch) return `In ${name}, ${key} ${mismatch}.`;
  }
  return undefined;
}

/**
 * Describes how the calls differ from the answers, if they do. Each answer in turn takes the first
 * unused call that matches it.
 */
export function findCallsMismatch(
  calls: readonly ToolCallRequest[],
  answers: readonly BfclAnswer[],
  functions: readonly OfferedFunction[],
): string | undefined {
  if (calls.length !== answers.length)
    return `Calls made: ${calls.length}. Calls expected: ${answers.length}.`;
  const unused = [...calls];
  for (const answer of answers) {
    const mismatches = unused.map((call) => findCallMismatch(call, answer, functions));
    const sameNameIndex = unused.findIndex(({ name }) => Object.hasOwn(answer, name));
    if (!mismatches.includes(undefined)) return mismatches[sameNameIndex] ?? mismatches[0];
    unused.splice(mismatches.indexOf(undefined), 1);
  }
  return undefined;
}
