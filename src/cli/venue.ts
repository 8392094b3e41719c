import { errorMessage, InputError } from '../formats/result';
import { installInMemory } from '../tools/environment';
import { buildLibrary, type Library } from '../workbench/library/library';
import { STARTERS } from '../workbench/library/starters';
import { listBlockedAddresses } from '../workbench/turn/blocked-addresses';
import type { ChatOptions } from '../workbench/turn/memory-chat';
import { CALL_MODES, type CallMode } from '../workbench/turn/model-choice';
import type { Runtime } from '../workbench/turn/runtime';
import { APPROVAL_FLAGS, askFlags } from './approvals';
import { Exit, oneOf, type Flag, type Values } from './command';
import { libraryAt, WITH } from './inputs';
import { withThreads } from './installation';
import { connect, SERVER_FLAGS, type ServerWishes } from './server';

export const VENUE_FLAGS = { ...SERVER_FLAGS, with: WITH, ...APPROVAL_FLAGS };

export const CHAT_FLAGS = {
  model: {
    value: 'NAME',
    help: "Else an agent's own, else the first local one that can use tools",
  },
  scenario: { value: 'NAME', help: 'Answer with the agents of a scenario' },
  agent: { value: 'NAME', help: 'Answer with one agent' },
  system: { value: 'TEXT', help: 'A system prompt' },
  calls: {
    value: CALL_MODES.join('|'),
    help: 'text also runs calls that were written as text, and guided forces their shape',
  },
} as const satisfies Record<string, Flag>;

export const readCallMode = (given = 'native'): CallMode => oneOf('--calls', given, CALL_MODES);

export function openingFrom({
  model,
  scenario,
  agent,
  system,
  calls,
}: Values<typeof CHAT_FLAGS>): ChatOptions {
  if (scenario && agent) throw new Exit(2, 'Name a scenario or an agent, and not both.');
  return { settings: { model, scenario, agent, system }, calls: readCallMode(calls) };
}

/** Agents that are not there, and the like, are bad usage. */
export function checking<T>(make: () => T): T {
  try {
    return make();
  } catch (error) {
    throw error instanceof InputError ? new Exit(2, errorMessage(error)) : error;
  }
}

interface Wishes extends ServerWishes {
  /** What there is without `--with`. Else it is what a new browser has. */
  library?: Library;
}

/** Lends the server, the library and the sandbox that the flags name, and a signal for Ctrl+C. */
export async function withVenue<T>(
  values: Values<typeof VENUE_FLAGS>,
  { library: usual = buildLibrary((kind) => STARTERS[kind]), ...wishes }: Wishes,
  work: (venue: Runtime, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const ask = askFlags(values);
  const library = values.with ? await libraryAt(values.with) : usual;
  const models = await connect(values, wishes);
  return withThreads(({ sandbox, runCommand }, signal) =>
    work(
      {
        ...models,
        library,
        ask,
        consents: new Set(),
        audit: () => Promise.resolve(),
        environment: {
          sandbox,
          runCommand,
          secrets: [],
          blockedAddresses: listBlockedAddresses({ modelServers: [models.serverOf()] }),
        },
        installTool: ({ definition, grants = [] }) =>
          installInMemory(definition, [...grants, ...(values.grant ?? [])]),
      },
      signal,
    ),
  );
}
