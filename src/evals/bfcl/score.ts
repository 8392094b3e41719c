// The rules by which the Berkeley Function Calling Leaderboard matches calls with answers.
import type { ToolCallRequest } from '../../agent';
import { isJsonObject, valueAt, type Json, type JsonObject } from '../../formats/json';
import { previewJson } from '../evaluators/evaluator';
import { equals, pythonTypeName } from '../evaluators/python';
import type { OfferedFunction } from '../inputs';

/** For one function, the accepted values of each parameter. An empty text means that it may be left out. */
export type BfclAnswer = Record<string, Record<string, Json[]>>;

const CLASSES = new Map<Json | undefined, string>(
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
const isOf = (value: Json, type: string | undefined): boolean =>
  pythonTypeName(value) === type || (type === 'float' && typeof value === 'number');

/** The type of the accepted values, which may be another than the declared one. */
function typeAmong(accepted: Json[]): string | undefined {
  const first = accepted.find((one) => one !== '');
  return first === undefined ? undefined : pythonTypeName(first);
}

const loosely = (value: Json): Json =>
  typeof value === 'string'
    ? value
        .replace(/[ ,./\-_*^]/g, '')
        .toLowerCase()
        .replaceAll("'", '"')
    : value;

/** In an accepted object, each key has its own list of accepted values. */
function fitsObject(value: Json, accepted: Json | undefined): boolean {
  if (!isJsonObject(value) || !isJsonObject(accepted)) return false;
  const choices = (key: string): Json[] => [valueAt(accepted, [key]) ?? []].flat();
  return (
    Object.entries(value).every(([key, item]) =>
      choices(key).some((one) => equals(loosely(one), loosely(item))),
    ) &&
    Object.keys(accepted).every((key) => Object.hasOwn(value, key) || choices(key).includes(''))
  );
}

function fitsList(value: Json[], accepted: Json, itemType: string | undefined): boolean {
  const items = accepted === '' ? [] : accepted;
  if (!Array.isArray(items) || items.length !== value.length) return false;
  if (itemType === 'dict') return value.every((item, at) => fitsObject(item, items[at]));
  const isTyped = value.every(
    (item) => !itemType || isOf(item, itemType) || isOf(item, typeAmong(items)),
  );
  return isTyped && equals(value.map(loosely), items.map(loosely));
}

function faultInValue(value: Json, schema: JsonObject, accepted: Json[]): string | undefined {
  const declared = CLASSES.get(schema.type);
  const first = accepted.find((one) => one !== '');
  const isOther = first !== undefined && !isOf(first, declared);
  if (!isOf(value, declared) && !isOf(value, typeAmong(accepted)))
    return `is of the type ${pythonTypeName(value)}, and not ${declared ?? typeAmong(accepted)}`;
  const fits = accepted.some((one) => {
    if (isOther) return equals(value, one);
    if (Array.isArray(value))
      return fitsList(value, one, CLASSES.get(valueAt(schema, ['items', 'type'])));
    return isJsonObject(value) ? fitsObject(value, one) : equals(loosely(value), loosely(one));
  });
  return fits ? undefined : `is ${previewJson(value)}, and not one of ${previewJson(accepted)}`;
}

function faultInCall(
  call: ToolCallRequest,
  answer: BfclAnswer,
  functions: readonly OfferedFunction[],
): string | undefined {
  const [name, wanted = {}] = Object.entries(answer)[0] ?? [];
  if (call.name !== name) return `${call.name} was called, and not ${name}.`;
  const { properties = {}, required = [] } =
    functions.find((one) => one.name === name)?.parameters ?? {};
  const needed = [
    required,
    Object.keys(wanted).filter((key) => !wanted[key]?.includes('')),
  ].flat() as string[];
  const missing = needed.find((key) => !Object.hasOwn(call.arguments, key));
  if (missing !== undefined) return `${name} was not given ${missing}.`;
  for (const [key, value] of Object.entries(call.arguments)) {
    const [schema, accepted] = [valueAt(properties, [key]), valueAt(wanted, [key])];
    const fault =
      isJsonObject(schema) && Array.isArray(accepted)
        ? faultInValue(value, schema, accepted)
        : 'was not expected';
    if (fault) return `In ${name}, ${key} ${fault}.`;
  }
  return undefined;
}

/** Why calls are not the answers, if they are not. Each answer in turn takes the first unused call that matches. */
export function findCallsMismatch(
  calls: readonly ToolCallRequest[],
  answers: readonly BfclAnswer[],
  functions: readonly OfferedFunction[],
): string | undefined {
  if (calls.length !== answers.length)
    return `Calls made: ${calls.length}. Calls expected: ${answers.length}.`;
  const unused = [...calls];
  for (const answer of answers) {
    const faults = unused.map((call) => faultInCall(call, answer, functions));
    const namesake = unused.findIndex(({ name }) => Object.hasOwn(answer, name));
    if (!faults.includes(undefined)) return faults[namesake] ?? faults[0];
    unused.splice(faults.indexOf(undefined), 1);
  }
  return undefined;
}
