import { errorMessage, InputError } from '../formats/result';
import { installInMemory } from '../tools/environment';
import { buildLibrary, type Library } from '../workbench/library/library';
import { STARTERS } from '../workbench/library/starters';
import { listBlockedAddresses } from '../workbench/turn/blocked-addresses';
import type { ChatOptions } from '../workbench/turn/memory-chat';
import { CALL_MODES, type CallMode } from '../workbench/turn/model-choice';
import type { Runtime } from '../workbench/turn/runtime';
import { APPROVAL_FLAGS, createFlagApprover } from './approvals';
import { CommandError, parseChoice, type Flag, type FlagValues } from './command';
import { loadLibrary, WITH_FLAG } from './inputs';
import { withThreads } from './installation';
import { connectToServer, SERVER_FLAGS, type ConnectOptions } from './server';

export const RUNTIME_FLAGS = { ...SERVER_FLAGS, with: WITH_FLAG, ...APPROVAL_FLAGS };

export const CHAT_FLAGS = {
  model: {
    placeholder: 'NAME',
    help: "Else an agent's own, else the first local one that can use tools",
  },
  scenario: { placeholder: 'NAME', help: 'Answer with the agents of a scenario' },
  agent: { placeholder: 'NAME', help: 'Answer with one agent' },
  system: { placeholder: 'TEXT', help: 'A system prompt' },
  calls: {
    placeholder: CALL_MODES.join('|'),
    help: 'text also runs calls that were written as text, and guided forces their shape',
  },
} as const satisfies Record<string, Flag>;

export const readCallMode = (given = 'native'): CallMode =>
  parseChoice('--calls', given, CALL_MODES);

export function readChatFlags({
  model,
  scenario,
  agent,
  system,
  calls,
}: FlagValues<typeof CHAT_FLAGS>): ChatOptions {
  if (scenario && agent) throw new CommandError(2, 'Name a scenario or an agent, and not both.');
  return { settings: { model, scenario, agent, system }, calls: readCallMode(calls) };
}

/** Agents that are not there, and the like, are bad usage. */
export function rejectBadInput<T>(make: () => T): T {
  try {
    return make();
  } catch (error) {
    throw error instanceof InputError ? new CommandError(2, errorMessage(error)) : error;
  }
}

interface Wishes extends ConnectOptions {
  /** What there is without `--with`. Else it is what a new browser has. */
  library?: Library;
}

/** Lends the server, the library and the sandbox that the flags name, and a signal for Ctrl+C. */
export async function withRuntime<T>(
  values: FlagValues<typeof RUNTIME_FLAGS>,
  { library: usual = buildLibrary((kind) => STARTERS[kind]), ...wishes }: Wishes,
  work: (venue: Runtime, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const ask = createFlagApprover(values);
  const library = values.with ? await loadLibrary(values.with) : usual;
  const models = await connectToServer(values, wishes);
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
