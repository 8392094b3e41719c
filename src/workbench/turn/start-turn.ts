import { answerCalls } from '../../agent/call/run-calls';
import { newId } from '../../agent/conversation/id';
import type { ToolCallRequest, ToolMessage } from '../../agent/conversation/message';
import type { Setup } from '../../agent/conversation/setup';
import { runTurn } from '../../agent/loop';
import { applyEvent, type TurnEvent } from '../../agent/turn/event';
import { CallCounters } from '../../agent/turn/facts';
import type { Turn } from '../../agent/turn/turn';
import { recordsFor, type AuditRecord } from '../../policy/audit';
import type { InstalledTool, ToolEnvironment } from '../../tools/environment';
import { createToolbox } from '../../tools/toolbox';
import { createChatGuard, type PolicyContext } from './policies';
import { checkReplyFormat } from './reply-format';
import { failing, speakersOf, type Cast } from './step-config';

/** What calls run with. */
export interface Bench extends PolicyContext, Pick<Turn, 'ask' | 'waivers' | 'signal'> {
  environment: ToolEnvironment;
  tools: readonly InstalledTool[];
  /** The id of the conversation, which policies see as `metadata.session_id`. */
  conversation: string;
  /** Is given every decision, and waited for before anything follows from that. It does not throw. */
  audit: (records: AuditRecord[]) => Promise<unknown>;
  /** Is given every event of a turn. */
  observe?: (event: TurnEvent) => void;
}

export type TurnRequest = Pick<
  Turn,
  'history' | 'model' | 'settings' | 'window' | 'runWrittenCalls' | 'recorded'
> & {
  /** It is kept on the first step, so that the turn can be replayed. */
  setup?: Setup;
  /** Its members answer in place of `model`, with their own tools and policies. */
  cast?: Cast;
};

function assemble(bench: Bench, { cast, ...request }: TurnRequest): Turn {
  const { environment, tools, conversation, ask, waivers, signal } = bench;
  return {
    ...{ ...request, ask, waivers, signal, newId },
    toolbox: createToolbox(tools, environment, request.settings.codeMode),
    guard: createChatGuard(bench, conversation),
    speakerAfter: cast && speakersOf(bench, cast, request.settings),
    tally: new CallCounters(request.history),
    faultsIn: (text, format) => checkReplyFormat(text, format, environment.sandbox),
    now: Date.now,
  };
}

/** The way that every turn is run. */
export async function* takeTurn(
  bench: Bench,
  request: TurnRequest,
): AsyncGenerator<TurnEvent, void> {
  let { setup } = request;
  for await (const event of runTurn(assemble(bench, request))) {
    if (event.type === 'step-start' && setup) [event.setup, setup] = [setup, undefined];
    bench.observe?.(event);
    if (event.type === 'judged') await bench.audit(recordsFor(event, bench.conversation));
    yield event;
  }
}

const NO_MODEL = failing(
  { name: 'none', simulated: false },
  { kind: 'unreachable', message: 'There is no model to ask.' },
);

/**
 * Makes a call as a model would, through the same checks and policies, and gives its message. The
 * model is needed only by a tool that asks it something.
 */
export async function tryTool(
  bench: Bench,
  call: ToolCallRequest,
  { model = NO_MODEL, settings = {} }: Partial<TurnRequest> = {},
): Promise<ToolMessage> {
  const turn = assemble(bench, { history: [], model, settings });
  let message;
  const reply = { id: 'no reply', content: '' };
  for await (const happening of answerCalls(turn, reply, [{ ...call, id: 'trial' }])) {
    const event = { ...happening, at: turn.now() };
    if (event.type === 'judged') await bench.audit(recordsFor(event, bench.conversation));
    if (event.id !== reply.id) message = applyEvent(message, event);
  }
  return message as ToolMessage;
}
