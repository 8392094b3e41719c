import type { Model, Reply } from '../../agent';
import { isRemote } from '../../policy/policy';
import { installInMemory, type ToolEnvironment } from '../../tools/environment';
import type { Library } from '../library/library';
import { createChatGuard, type PolicyContext } from '../turn/policies';
import type { Runtime } from '../turn/runtime';
import { createPlaybackHooks } from './call-playback';
import { createRecordedGuard, type StepPlayer } from './player';

interface ReplayRuntimeOptions extends Pick<ToolEnvironment, 'sandbox' | 'python'> {
  library: Library;
  chatId: string;
  model: Model;
  /** The recorded replies of the turn. */
  replies: readonly Reply[];
  /** Gives the player of the step that is being replayed. */
  currentPlayer: () => StepPlayer;
}

/** A runtime in which tools and local policies really run, while the model, the user and all servers are read from a recording. */
export function createReplayRuntime({
  sandbox,
  python,
  library,
  chatId,
  model,
  replies,
  currentPlayer,
}: ReplayRuntimeOptions): Runtime {
  const environment = { sandbox, python, secrets: [], blockedAddresses: [] };
  const policyContext: PolicyContext = { environment, consents: new Set() };
  return {
    library,
    environment,
    consents: policyContext.consents,
    documents: { engine: () => Promise.reject(new Error('A replay reads no documents.')) },
    recordedRetrieval: (agent) =>
      replies.find((reply) => reply.retrieval && reply.agent === agent)?.retrieval,
    installTool: ({ definition }) => installInMemory(definition),
    chooseModel: () => ({ name: model.name, simulated: model.simulated, cloud: false }),
    connect: () => Promise.resolve(model),
    ask: (question) => Promise.resolve(currentPlayer().answer(question)),
    audit: () => Promise.resolve(),
    createGuard(policies, agent) {
      const local = policies.filter((policy) => !isRemote(policy));
      const guard = createChatGuard(policyContext, local, () => ({
        chatId,
        agent,
        time: currentPlayer().step.reply.createdAt ?? 0,
      }));
      return createRecordedGuard(guard, currentPlayer);
    },
    callHooks: createPlaybackHooks(() => currentPlayer().results),
  };
}
