import { parseArgs } from 'node:util';
import { errorMessage, type Result } from '../formats/result';

/** Ends the command with a message: 1 if a check or a turn failed, and 2 for bad usage or input. */
export class CommandError extends Error {
  readonly code: 1 | 2;

  constructor(code: 1 | 2, message: string) {
    super(message);
    this.code = code;
  }
}

/** Returns the result's value, or ends the command as bad input. `source` names the file or flag. */
export function unwrapInput<T>(result: Result<T>, source?: string): T {
  if (result.ok) return result.value;
  throw new CommandError(2, source ? `${source}: ${result.message}` : result.message);
}

export function parseChoice<const Choice extends string>(
  flag: string,
  text: string,
  choices: readonly Choice[],
): Choice {
  const match = choices.find((choice) => choice === text);
  if (match) return match;
  const listed = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(choices);
  throw new CommandError(2, `${flag} takes ${listed}, not ${JSON.stringify(text)}.`);
}

export interface NumberRange {
  default: number;
  min: number;
  max: number;
  allowsDecimals?: true;
}

export function parseNumber(
  flag: string,
  text: string | undefined,
  { default: fallback, min, max, allowsDecimals }: NumberRange,
): number {
  if (text === undefined) return fallback;
  const number = /^(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : NaN;
  if (number >= min && number <= max && (allowsDecimals ?? Number.isInteger(number))) return number;
  throw new CommandError(
    2,
    `${flag} takes a ${allowsDecimals ? '' : 'whole '}number from ${min} to ${max}, not ${JSON.stringify(text)}.`,
  );
}

export interface Flag {
  /** Stands for the flag's value in the help, such as `FILE`. A flag without one is a switch. */
  placeholder?: string;
  multiple?: true;
  help: string;
}

/** The parsed values of a table of flags: a boolean, a string or a list of strings for each. */
export type FlagValues<Flags> = {
  [Name in keyof Flags]?: Flags[Name] extends { placeholder: string }
    ? Flags[Name] extends { multiple: true }
      ? string[]
      : string
    : boolean;
};

export interface CliCommand<Flags extends Record<string, Flag> = Record<string, Flag>> {
  /** The name of the positional argument, in brackets if the argument is optional. */
  operand?: string;
  summary: string;
  details: string;
  flags: Flags;
  run(values: FlagValues<Flags>, operand: string | undefined): Promise<void>;
}

/** Lets TypeScript infer the types of a command's values from its flags. */
export const defineCommand = <const Flags extends Record<string, Flag>>(
  definition: CliCommand<Flags>,
): CliCommand<Flags> => definition;

export function formatHelpRows(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

export function formatHelp(name: string, { operand, summary, details, flags }: CliCommand): string {
  const rows = Object.entries({ ...flags, help: { help: 'Show this help' } }).map(
    ([flag, { placeholder, multiple, help }]: [string, Flag]): [string, string] => [
      `--${flag}${placeholder ? ` ${placeholder}` : ''}`,
      multiple ? `${help} (repeatable)` : help,
    ],
  );
  return `Usage: ${['paddock', name, operand, '[options]'].filter(Boolean).join(' ')}\n\n${summary}.\n${details}\n\nOptions:\n${formatHelpRows(rows)}`;
}

/** Parses a command's arguments. Returns `undefined` if the user asked for help. */
export function readArguments(
  name: string,
  { operand, flags }: CliCommand,
  args: string[],
): Parameters<CliCommand['run']> | undefined {
  const options = Object.entries(flags).map(
    ([flag, { placeholder, multiple = false }]) =>
      [flag, { type: placeholder ? 'string' : 'boolean', multiple }] as const,
  );
  try {
    const { values, positionals } = parseArgs({
      args,
      allowPositionals: true,
      options: { ...Object.fromEntries(options), help: { type: 'boolean', short: 'h' } },
    });
    if (values.help) return undefined;
    const extra = positionals[operand ? 1 : 0];
    if (extra !== undefined)
      throw new Error(
        `${JSON.stringify(extra)} is one argument too many. Put text with spaces in quotes`,
      );
    if (operand && !operand.startsWith('[') && !positionals[0])
      throw new Error(`${operand} is missing`);
    return [values, positionals[0]];
  } catch (error) {
    // Node's own message may end with advice about `--`, which the pointer to the help replaces.
    const problem = errorMessage(error).replace(/\. To specify.*|\.?$/s, '.');
    throw new CommandError(2, `${problem} See: paddock ${name} --help`);
  }
}
