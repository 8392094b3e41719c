import { readSecret, type Secret } from '../tools/secrets';
import { CommandError, unwrapInput, type Flag } from './command';

const FORM = 'name=NAME,origin=URL,env=VARIABLE';

export const SECRET_FLAG = {
  placeholder: FORM,
  multiple: true,
  help: 'A secret for host.fetch, whose value is in an environment variable. Add ,header=NAME for another header than Authorization',
} as const satisfies Flag;

/** The value is never part of the flag, because other users of a machine can see a command's arguments. */
export function readSecretFlag(flag: string, variables = process.env): Secret {
  const fields = Object.fromEntries(
    flag.split(',').map((field) => field.split(/=(.*)/s, 2)),
  ) as Partial<Record<string, string>>;
  const { name, origin, env, header = 'Authorization', ...unknown } = fields;
  if (!name || !origin || !env || Object.keys(unknown).length > 0)
    throw new CommandError(2, `--secret takes ${FORM}, and optionally ,header=NAME.`);
  const value = variables[env];
  if (!value)
    throw new CommandError(
      2,
      `The secret ${name} needs its environment variable, which is not set.`,
    );
  return unwrapInput(readSecret({ name, origin, header, value }), `The secret ${name}`);
}
