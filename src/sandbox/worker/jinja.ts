import { Environment, Interpreter, parse, tokenize } from '@huggingface/jinja';
import { errorMessage, type Result } from '../../formats/result';
import type { Templates } from '../protocol/messages';

type Statement = NonNullable<Parameters<Interpreter['evaluate']>[0]>;
type Value = ReturnType<Interpreter['evaluate']>;

/** The parts of the library's syntax tree that are looked at here. */
interface SyntaxNode {
  type: string;
  value?: unknown;
  operand?: Statement;
  filter?: SyntaxNode;
  callee?: SyntaxNode;
  object?: Statement;
  property?: SyntaxNode;
  args?: Statement[];
}

/** Values are limited in length, because the worker has a time limit but no memory limit. */
const MAX_LENGTH = 1_000_000;

function range(...args: number[]): number[] {
  const [start = 0, stop = 0, step = 1] = args.length === 1 ? [0, ...args] : args;
  const length = Math.max(0, Math.ceil((stop - start) / step));
  if (!(length <= MAX_LENGTH)) throw new Error('The range is too long.');
  return Array.from({ length }, (_, index) => start + index * step);
}

const GLOBALS = {
  true: true,
  false: false,
  none: null,
  True: true,
  False: false,
  None: null,
  range,
};

/**
 * Implements Python's `str.format` for positional fields, with a thousands comma and fixed
 * decimals.
 */
function format(pattern: string, values: unknown[]): string {
  let next = 0;
  return pattern.replace(
    /\{(\d*)(?::(,)?(?:\.(\d+)f)?)?\}/g,
    (_field, index: string, comma?: string, places?: string) => {
      const value = values[index ? Number(index) : next++];
      if (typeof value !== 'number') return String(value);
      const digits = places
        ? { minimumFractionDigits: Number(places), maximumFractionDigits: Number(places) }
        : { maximumFractionDigits: 20 };
      return value.toLocaleString('en', { useGrouping: !!comma, ...digits });
    },
  );
}

/** Adds `round` and `.format()`, which the library lacks, and a limit on the size of a value. */
class ExtendedInterpreter extends Interpreter {
  override evaluate(statement: Statement | undefined, environment: Environment): Value {
    const { type, operand, filter, callee, args = [] } = (statement ?? {}) as Partial<SyntaxNode>;
    const evaluateToValue = (node: Statement | undefined): unknown =>
      this.evaluate(node, environment).value;
    const wrap = (value: unknown): Value => new Environment().set('value', value);

    if (type === 'FilterExpression' && (filter?.callee ?? filter)?.value === 'round')
      return wrap(
        Number(
          Number(evaluateToValue(operand)).toFixed(Number(evaluateToValue(filter?.args?.[0]) ?? 0)),
        ),
      );
    if (type === 'CallExpression' && callee?.property?.value === 'format')
      return wrap(format(String(evaluateToValue(callee.object)), args.map(evaluateToValue)));
    const result = super.evaluate(statement, environment);
    if (((result.value as { length?: number } | undefined)?.length ?? 0) > MAX_LENGTH)
      throw new Error('A value is too long.');
    return result;
  }
}

function render(template: string, variables: Map<string, unknown>): Result<string> {
  try {
    const environment = new Environment();
    for (const [name, value] of [...variables, ...Object.entries(GLOBALS)])
      environment.setVariable(name, new Environment().set('value', value));
    const program = parse(tokenize(template, { lstrip_blocks: true, trim_blocks: true }));
    return {
      ok: true,
      value: (new ExtendedInterpreter(environment).run(program).value as string).trim(),
    };
  } catch (error) {
    return { ok: false, message: errorMessage(error) };
  }
}

/**
 * Renders each text. A variable that is itself a template is filled from the variables before it,
 * or stays as it is if that fails.
 */
export function renderAll({ texts, layers }: Templates): Result<string>[] {
  const variables = new Map<string, unknown>();
  for (const { values, literal } of layers) {
    for (const [name, value] of Object.entries(values)) {
      const filled =
        !literal && typeof value === 'string' && /\{[{%]/.test(value)
          ? render(value, variables)
          : undefined;
      if (value !== null && value !== undefined)
        variables.set(name, filled?.ok ? filled.value : value);
    }
  }
  return texts.map((text) => render(text, variables));
}
