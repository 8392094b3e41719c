import { answerCalls } from '../agent/calls';
import { applyEvent, type TurnEvent } from '../agent/event';
import { newId } from '../agent/id';
import type { JsonObject } from '../agent/json';
import { runTurn } from '../agent/loop';
import type { Intent, ToolMessage } from '../agent/message';
import type { Model } from '../agent/model';
import type { Ask } from '../agent/question';
import type { Turn } from '../agent/turn';
import { createGuard } from '../policy/guard';
import type { Policy } from '../policy/policy';
import { createToolbox } from '../tools/toolbox';
import type { Installed, World } from '../tools/world';
import { faultsIn } from './format';

/** What calls run with. */
export interface Bench {
  world: World;
  tools: readonly Installed[];
  policies: readonly Policy[];
  /** The id of the conversation, which policies see as `metadata.session_id`. */
  conversation: string;
  ask: Ask;
  signal: AbortSignal;
}

export type TurnRequest = Pick<
  Turn,
  'history' | 'model' | 'settings' | 'window' | 'runWrittenCalls'
>;

function assemble(bench: Bench, request: TurnRequest): Turn {
  const { world, tools, policies, conversation, ask, signal } = bench;
  const metadata = (): JsonObject => ({
    agent_id: 'default',
    session_id: conversation,
    timestamp: new Date().toISOString(),
  });
  return {
    ...request,
    toolbox: createToolbox(tools, world, request.settings.codeMode),
    guard: createGuard(policies, metadata),
    faultsIn: (text, format) => faultsIn(text, format, world.sandbox),
    ask,
    signal,
    now: Date.now,
    newId,
  };
}

/** The way that every turn is run. */
export function takeTurn(bench: Bench, request: TurnRequest): AsyncGenerator<TurnEvent, void> {
  return runTurn(assemble(bench, request));
}

const NO_MODEL: Model = {
  name: 'none',
  simulated: false,
  // eslint-disable-next-line @typescript-eslint/require-await -- The interface asks for a stream.
  async *reply() {
    yield {
      type: 'failed',
      failure: { kind: 'unreachable', message: 'There is no model to ask.' },
    };
  },
};

/**
 * Makes a call as a model would, through the same checks and policies, and gives its message. The
 * model is needed only by a tool that asks it something.
 */
export async function tryTool(
  bench: Bench,
  call: Intent,
  { model = NO_MODEL, settings = {} }: Partial<TurnRequest> = {},
): Promise<ToolMessage> {
  const turn = assemble(bench, { history: [], model, settings });
  let message;
  for await (const happening of answerCalls(turn, { id: '', content: '' }, [
    { ...call, id: 'trial' },
  ]))
    message = applyEvent(message, { ...happening, at: turn.now() });
  return message as ToolMessage;
}
