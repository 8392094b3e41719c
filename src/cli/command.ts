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

export function unwrapInput<T>(result: Result<T>, about?: string): T {
  if (result.ok) return result.value;
  throw new CommandError(2, about ? `${about}: ${result.message}` : result.message);
}

export function parseChoice<const Word extends string>(
  flag: string,
  given: string,
  words: readonly Word[],
): Word {
  const word = words.find((one) => one === given);
  if (word) return word;
  const choices = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(words);
  throw new CommandError(2, `${flag} takes ${choices}, and not ${JSON.stringify(given)}.`);
}

interface NumberRange {
  default: number;
  min: number;
  max: number;
  /** It may have decimals. */
  allowsDecimals?: true;
}

export function parseNumber(
  flag: string,
  given: string | undefined,
  { default: fallback, min, max, allowsDecimals }: NumberRange,
): number {
  if (given === undefined) return fallback;
  const number = /^(\d+\.?\d*|\.\d+)$/.test(given) ? Number(given) : NaN;
  if (number >= min && number <= max && (allowsDecimals ?? Number.isInteger(number))) return number;
  throw new CommandError(
    2,
    `${flag} takes a ${allowsDecimals ? '' : 'whole '}number from ${min} to ${max}, and not ${JSON.stringify(given)}.`,
  );
}

export interface Flag {
  /** The word for its value, if it takes one. */
  placeholder?: string;
  multiple?: true;
  help: string;
}

export type FlagValues<Flags> = {
  [Name in keyof Flags]?: Flags[Name] extends { placeholder: string }
    ? Flags[Name] extends { multiple: true }
      ? string[]
      : string
    : boolean;
};

export interface CliCommand<Flags extends Record<string, Flag> = Record<string, Flag>> {
  /** In brackets if it may be left out. */
  operand?: string;
  summary: string;
  details: string;
  flags: Flags;
  run(values: FlagValues<Flags>, operand: string | undefined): Promise<void>;
}

export const defineCommand = <const Flags extends Record<string, Flag>>(
  definition: CliCommand<Flags>,
): CliCommand<Flags> => definition;

export function formatHelpRows(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

export function formatHelp(name: string, { operand, summary, details, flags }: CliCommand): string {
  const rows = Object.entries({ ...flags, help: { help: 'Show this' } }).map(
    ([flag, { placeholder, multiple, help }]: [string, Flag]): [string, string] => [
      `--${flag}${placeholder ? ` ${placeholder}` : ''}`,
      multiple ? `${help} (repeatable)` : help,
    ],
  );
  return `Usage: ${['paddock', name, operand, '[options]'].filter(Boolean).join(' ')}\n\n${summary}.\n${details}\n\nOptions:\n${formatHelpRows(rows)}`;
}

/** There is nothing if help was asked for. */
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
    throw new CommandError(
      2,
      `${errorMessage(error).replace(/\. To specify.*|\.?$/s, '.')} See: paddock ${name} --help`,
    );
  }
}
