import type { CallScope } from '../agent';
import type { JsonObject } from '../formats/json';
import type { InstalledTool } from './environment';
import { createDeniedError } from './failure-error';

/** A grant is a text: its kind, and then what it is for, as in `fetch GET https://a.example`. */
const WORDS: Partial<Record<string, (rest: string) => string>> = {
  fetch: (rest) =>
    rest.startsWith('opaque')
      ? `time requests to ${rest.slice('opaque '.length)}, and to where that redirects, without reading the answers`
      : `send ${rest.replace(' ', ' requests to ')}`,
  secret: (rest) => `use the secret ${rest}`,
  files: (rest) => `${rest === 'read' ? 'read' : 'write and delete'} the chat's files`,
  store: () => 'keep values between calls',
  ask: () => 'ask you questions',
  model: () => "send requests to the chat's model",
  tools: (rest) => `call the tool ${rest}`,
  run: () => 'run on its server',
};

export const isGrant = (text: string): boolean => Object.hasOwn(WORDS, text.split(' ', 1).join());

/** What a grant allows, to follow "may". */
export function describeGrant(grant: string): string {
  const [kind = '', ...rest] = grant.split(' ');
  return (isGrant(grant) && WORDS[kind]?.(rest.join(' '))) || grant;
}

/** A few words for a grant, to stand in a list. */
export function labelGrant(grant: string): string {
  return grant.startsWith('run ') ? 'runs without asking' : grant.replace(' ', ': ');
}

/** A grant for a new definition of a server's tool takes the place of that for the old. */
export function withGrant(grants: readonly string[], grant: string): string[] {
  return [...grants.filter((other) => labelGrant(other) !== labelGrant(grant)), grant];
}

/** The grants of one call. What is allowed once, or denied, holds until that call ends. */
export class CallGrants {
  readonly #installed: InstalledTool;
  readonly #asked = new Map<string, Promise<boolean>>();

  constructor(installed: InstalledTool) {
    this.#installed = installed;
  }

  /** Asks the user unless it is granted, and throws unless it is then allowed. */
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
    const allowed = this.#asked.get(grant) ?? ask();
    this.#asked.set(grant, allowed);
    if (!(await allowed))
      throw createDeniedError(`The user did not allow ${name} to ${describeGrant(grant)}.`);
  }
}
