import type { CallScope } from '../agent';
import type { JsonObject } from '../formats/json';
import type { InstalledTool } from './environment';
import { createDeniedError } from './failure-error';

/**
 * A grant is a string: its kind, and then its target, as in `fetch GET https://a.example`. This
 * table puts each kind into words.
 */
const DESCRIPTIONS: Partial<Record<string, (target: string) => string>> = {
  fetch: (target) =>
    target.startsWith('opaque')
      ? `time requests to ${target.slice('opaque '.length)}, and to where that redirects, without reading the answers`
      : `send ${target.replace(' ', ' requests to ')}`,
  secret: (target) => `use the secret ${target}`,
  files: (target) => `${target === 'read' ? 'read' : 'write and delete'} the chat's files`,
  store: () => 'keep values between calls',
  ask: () => 'ask you questions',
  model: () => "send requests to the chat's model",
  tools: (target) => `call the tool ${target}`,
  run: () => 'run on its server',
};

export const isGrant = (text: string): boolean =>
  Object.hasOwn(DESCRIPTIONS, text.split(' ', 1).join());

/** Describes what a grant allows, in words that can follow "may". */
export function describeGrant(grant: string): string {
  const [kind = '', ...target] = grant.split(' ');
  return (isGrant(grant) && DESCRIPTIONS[kind]?.(target.join(' '))) || grant;
}

/** Gives a short label for a grant, for use in a list. */
export function labelGrant(grant: string): string {
  return grant.startsWith('run ') ? 'runs without asking' : grant.replace(' ', ': ');
}

/** Adds a grant. A grant to run an MCP tool replaces the grant for that tool's earlier definition. */
export function withGrant(grants: readonly string[], grant: string): string[] {
  return [...grants.filter((existing) => labelGrant(existing) !== labelGrant(grant)), grant];
}

/** Checks the grants of one call. An answer of "Allow once" or "Deny" holds until that call ends. */
export class CallGrants {
  readonly #installed: InstalledTool;
  readonly #answers = new Map<string, Promise<boolean>>();

  constructor(installed: InstalledTool) {
    this.#installed = installed;
  }

  /** Returns if the tool has the grant. Otherwise asks the user, and throws if the user denies it. */
  async require(
    grant: string,
    args: JsonObject,
    scope: Pick<CallScope, 'ask'>,
    note = 'Allowing it once lasts until this call ends.',
  ): Promise<void> {
    const installed = this.#installed;
    if (installed.hasGrant(grant)) return;
    const { name } = installed.tool;
    const question = {
      kind: 'approval',
      title: `May ${name} ${describeGrant(grant)}?`,
      note,
      arguments: args,
      key: `${name} ${grant}`,
      grant,
    } as const;
    const ask = async (): Promise<boolean> => {
      const { choice } = await scope.ask(question);
      if (choice === 'always') installed.grant(grant);
      return choice !== 'deny';
    };
    const allowed = this.#answers.get(grant) ?? ask();
    this.#answers.set(grant, allowed);
    if (!(await allowed))
      throw createDeniedError(`The user did not allow ${name} to ${describeGrant(grant)}.`);
  }
}
