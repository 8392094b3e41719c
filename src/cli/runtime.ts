import { errorMessage, InputError } from '../formats/result';
import { embedTexts } from '../models/embed';
import type { ModelInfo } from '../models/server/model-info';
import { installInMemory } from '../tools/environment';
import { buildLibrary, type Library } from '../workbench/library/library';
import { STARTERS } from '../workbench/library/starters';
import { listBlockedAddresses } from '../workbench/turn/blocked-addresses';
import type { ChatOptions } from '../workbench/turn/memory-chat';
import { CALL_MODES, type CallMode } from '../workbench/turn/model-choice';
import type { Runtime } from '../workbench/turn/runtime';
import { APPROVAL_FLAGS, createFlagApprover } from './approvals';
import { CommandError, parseChoice, type Flag, type FlagValues } from './command';
import { DOCUMENT_FLAGS, loadDocuments } from './documents';
import { loadLibrary, MCP_FLAG, WITH_FLAG } from './inputs';
import { withThreads } from './installation';
import type { McpTools } from './mcp';
import { readSecretFlag, SECRET_FLAG } from './secrets';
import { connectToServer, SERVER_FLAGS, type ConnectOptions } from './server';

export const RUNTIME_FLAGS = {
  ...SERVER_FLAGS,
  with: WITH_FLAG,
  mcp: MCP_FLAG,
  secret: SECRET_FLAG,
  ...DOCUMENT_FLAGS,
  ...APPROVAL_FLAGS,
};

export const CHAT_FLAGS = {
  model: {
    placeholder: 'NAME',
    help: "The model. Default: the agent's own, or the first local model that can use tools",
  },
  scenario: { placeholder: 'NAME', help: 'Answer with the agents of a scenario' },
  agent: { placeholder: 'NAME', help: 'Answer with one agent' },
  system: { placeholder: 'TEXT', help: 'A system prompt' },
  calls: {
    placeholder: CALL_MODES.join('|'),
    help: 'text also runs calls written as text. guided asks for them step by step. auto is native until that fails, and then guided. Default: native',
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
  if (scenario && agent) throw new CommandError(2, 'Use either --scenario or --agent, not both.');
  return { settings: { model, scenario, agent, system }, calls: readCallMode(calls) };
}

/**
 * Runs `setUp`, and reports an `InputError`, such as an unknown agent, as bad usage. Any other
 * error is passed on.
 */
export function rejectBadInput<T>(setUp: () => T): T {
  try {
    return setUp();
  } catch (error) {
    throw error instanceof InputError ? new CommandError(2, errorMessage(error)) : error;
  }
}

interface RuntimeOptions extends ConnectOptions {
  /** The library to use without `--with`. The default is the starter library. */
  library?: Library;
  /** Takes the place of the signal that Ctrl+C aborts, so that the process's signals are left alone. */
  signal?: AbortSignal;
}

export interface CommandRuntime extends Runtime {
  /** The models that the server listed at the start. */
  serverModels: readonly ModelInfo[];
}

/** Runs `action` with the `Runtime` that the flags describe, and a signal that Ctrl+C aborts. */
export async function withRuntime<T>(
  values: FlagValues<typeof RUNTIME_FLAGS>,
  {
    library: defaultLibrary = buildLibrary((kind) => STARTERS[kind]),
    signal: givenSignal,
    ...connectOptions
  }: RuntimeOptions,
  action: (runtime: CommandRuntime, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const ask = createFlagApprover(values);
  const library = values.with ? await loadLibrary(values.with) : defaultLibrary;
  const secrets = (values.secret ?? []).map((flag) => readSecretFlag(flag));
  const models = await connectToServer(values, connectOptions);
  const blockedAddresses = listBlockedAddresses({ modelServers: [models.serverOf()] });

  return withThreads(async ({ sandbox, runCommand, engine }, signal) => {
    const attachments = await loadDocuments(engine, values.document ?? []);
    const model = values['embedding-model'];
    const embed = (texts: string[], embedSignal: AbortSignal): Promise<number[][]> =>
      embedTexts(models.serverOf(), model ?? '', texts, embedSignal);
    const documents = {
      engine: () => Promise.resolve(engine),
      embedding: model ? { model, embed } : undefined,
    };
    const run = ({ library, connect }: McpTools): Promise<T> =>
      action(
        {
          ...models,
          library,
          documents,
          attachments,
          ask,
          consents: new Set(),
          guidedModels: new Set(),
          audit: () => Promise.resolve(),
          environment: { sandbox, runCommand, secrets, blockedAddresses },
          installTool: (entry) =>
            connect(
              entry,
              installInMemory(entry.definition, [...(entry.grants ?? []), ...(values.grant ?? [])]),
            ),
        },
        signal,
      );
    // The SDK is slow to load, and most runs do without it.
    return values.mcp
      ? (await import('./mcp')).withMcpTools(values.mcp, library, signal, run)
      : run({ library, connect: (_entry, installed) => installed });
  }, givenSignal);
}
