import { isJsonObject, type Json } from '../../formats/json';
import { evaluator, flag, shown, text, unless, type Finding } from './evaluator';
import { DURATION, equals, holdsPairs, msOf, str, typeOf, type Duration } from './python';

const same = (output: Json, wanted: Json): Finding[] =>
  unless(!equals(output, wanted) && `${shown(output)} is not ${shown(wanted)}.`);

interface Containing {
  value: Json;
  case_sensitive?: boolean;
  as_strings?: boolean;
}

function contains(output: Json, { value, case_sensitive = true, as_strings }: Containing): boolean {
  if (as_strings === true || (typeof output === 'string' && typeof value === 'string')) {
    const fold = (one: Json): string => (case_sensitive ? str(one) : str(one).toLowerCase());
    return fold(output).includes(fold(value));
  }
  if (Array.isArray(output)) return output.some((item) => equals(item, value));
  if (!isJsonObject(output)) return false;
  return isJsonObject(value)
    ? holdsPairs(output, value)
    : typeof value === 'string' && Object.hasOwn(output, value);
}

/** The evaluators that look at the answer. */
export const OF_ANSWERS = {
  EqualsExpected: evaluator({
    parameters: {},
    evaluate: (_args, { output, written: { expected_output = null } }) =>
      expected_output === null ? [] : same(output, expected_output),
  }),
  Equals: evaluator<{ value: Json }>({
    parameters: { value: {} },
    required: ['value'],
    evaluate: ({ value }, { output }) => same(output, value),
  }),
  Contains: evaluator<Containing>({
    parameters: { value: {}, case_sensitive: flag, as_strings: flag },
    required: ['value'],
    evaluate: (args, { output }) =>
      unless(!contains(output, args) && `${shown(output)} does not contain ${shown(args.value)}.`),
  }),
  IsInstance: evaluator<{ type_name: string }>({
    parameters: { type_name: text },
    required: ['type_name'],
    evaluate({ type_name }, { output }) {
      const type = typeOf(output);
      const classes = [type, 'object', ...(type === 'bool' ? ['int'] : [])];
      return unless(!classes.includes(type_name) && `The output is of the type ${type}.`);
    },
  }),
  MaxDuration: evaluator<{ seconds: Duration }>({
    parameters: { seconds: DURATION },
    required: ['seconds'],
    evaluate: ({ seconds }, { ms }) => unless(ms > msOf(seconds) && `It took ${ms / 1000} s.`),
  }),
};
