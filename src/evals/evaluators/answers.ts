import { isJsonObject, type Json } from '../../formats/json';
import {
  BOOLEAN,
  defineEvaluator,
  failIf,
  previewJson,
  STRING,
  type EvalFinding,
} from './evaluator';
import {
  containsEntries,
  DURATION,
  durationToMs,
  equals,
  pythonTypeName,
  str,
  type Duration,
} from './python';

/** As in Pydantic Evals, a text never equals or contains a number. That surprises people, so the reason says it. */
function hintAtQuotes(output: Json, expected: Json): string {
  const isUnquoted = typeof expected === 'number' || typeof expected === 'boolean';
  return typeof output === 'string' && isUnquoted
    ? ` The reply is text, so put quotes around the value: '${expected}'.`
    : '';
}

const expectEqual = (output: Json, expected: Json): EvalFinding[] =>
  failIf(
    !equals(output, expected) &&
      `${previewJson(output)} is not ${previewJson(expected)}.${hintAtQuotes(output, expected)}`,
  );

interface ContainsArguments {
  value: Json;
  case_sensitive?: boolean;
  as_strings?: boolean;
}

function contains(
  output: Json,
  { value, case_sensitive = true, as_strings }: ContainsArguments,
): boolean {
  if (as_strings === true || (typeof output === 'string' && typeof value === 'string')) {
    const toComparable = (item: Json): string =>
      case_sensitive ? str(item) : str(item).toLowerCase();
    return toComparable(output).includes(toComparable(value));
  }
  if (Array.isArray(output)) return output.some((item) => equals(item, value));
  if (!isJsonObject(output)) return false;
  return isJsonObject(value)
    ? containsEntries(output, value)
    : typeof value === 'string' && Object.hasOwn(output, value);
}

/** The evaluators that look at the answer. */
export const ANSWER_EVALUATORS = {
  EqualsExpected: defineEvaluator({
    parameters: {},
    evaluate: (_args, { output, rawCase: { expected_output = null } }) =>
      expected_output === null ? [] : expectEqual(output, expected_output),
  }),
  Equals: defineEvaluator<{ value: Json }>({
    parameters: { value: {} },
    required: ['value'],
    evaluate: ({ value }, { output }) => expectEqual(output, value),
  }),
  Contains: defineEvaluator<ContainsArguments>({
    parameters: { value: {}, case_sensitive: BOOLEAN, as_strings: BOOLEAN },
    required: ['value'],
    evaluate: (args, { output }) =>
      failIf(
        !contains(output, args) &&
          `${previewJson(output)} does not contain ${previewJson(args.value)}.${args.as_strings ? '' : hintAtQuotes(output, args.value)}`,
      ),
  }),
  IsInstance: defineEvaluator<{ type_name: string }>({
    parameters: { type_name: STRING },
    required: ['type_name'],
    evaluate({ type_name }, { output }) {
      const type = pythonTypeName(output);
      const classes = [type, 'object', ...(type === 'bool' ? ['int'] : [])];
      return failIf(
        !classes.includes(type_name) &&
          `The output is of the type ${type}, but ${type_name} was expected.`,
      );
    },
  }),
  MaxDuration: defineEvaluator<{ seconds: Duration }>({
    parameters: { seconds: DURATION },
    required: ['seconds'],
    evaluate: ({ seconds }, { ms }) =>
      failIf(
        ms > durationToMs(seconds) &&
          `The turn took ${ms / 1000} s, but the limit is ${durationToMs(seconds) / 1000} s.`,
      ),
  }),
};
