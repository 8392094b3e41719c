#!/usr/bin/env node
import { version } from '../../package.json';
import { errorMessage } from '../formats/result';
import { api } from './api';
import {
  CommandError,
  formatHelp,
  formatHelpRows,
  readArguments,
  type CliCommand,
} from './command';
import { convert } from './convert';
import { evaluate } from './eval';
import { load } from './load';
import { print, printNotice } from './output';
import { replay } from './replay';
import { run } from './run';
import { serve } from './serve';
import { simulate } from './simulate';

const COMMANDS = new Map(
  Object.entries({ serve, simulate, run, convert, replay, eval: evaluate, load, api }) as [
    string,
    CliCommand,
  ][],
);

const HELP = `Paddock ${version}: a workbench for agents on local models.

Usage: paddock [COMMAND] [options]

${formatHelpRows([...COMMANDS].map(([name, { operand = '', summary }]) => [`${name} ${operand}`, summary]))}

The default command is serve. To see a command's options, run: paddock COMMAND --help
The exit code is 0 on success, 1 if a check or a turn fails, and 2 on bad usage or input.`;

async function main(args: string[]): Promise<void> {
  const [first = '-', second] = args;
  if (first === '--version') return print(version);
  if (first === 'help' && second) return main([second, '--help']);
  if (['help', '--help', '-h'].includes(first)) return print(HELP);
  const [name = '', ...rest] = first.startsWith('-') ? ['serve', ...args] : args;
  const command = COMMANDS.get(name);
  if (!command)
    throw new CommandError(
      2,
      `There is no command ${JSON.stringify(name)}. The commands are: ${[...COMMANDS.keys()].join(', ')}.`,
    );
  const parsed = readArguments(name, command, rest);
  return parsed ? command.run(...parsed) : print(formatHelp(name, command));
}

// A reader such as `head` may close the pipe early, which must not change the exit code.
process.stdout.on('error', () => undefined);

await main(process.argv.slice(2)).catch((error: unknown) => {
  if (errorMessage(error)) printNotice(errorMessage(error));
  process.exitCode = error instanceof CommandError ? error.code : 1;
});
