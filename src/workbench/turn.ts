import { answerCalls } from '../agent/calls';
import { applyEvent, type TurnEvent } from '../agent/event';
import { Tally } from '../agent/facts';
import { newId } from '../agent/id';
import { runTurn } from '../agent/loop';
import type { Intent, ToolMessage } from '../agent/message';
import type { Setup } from '../agent/setup';
import type { Turn } from '../agent/turn';
import { recordsFor, type AuditRecord } from '../policy/audit';
import { createToolbox } from '../tools/toolbox';
import type { Installed, World } from '../tools/world';
import { faultsIn } from './format';
import { guardFor, type Policing } from './policing';
import { failing, speakersOf, type Cast } from './speakers';

/** What calls run with. */
export interface Bench extends Policing, Pick<Turn, 'ask' | 'waivers' | 'signal'> {
  world: World;
  tools: readonly Installed[];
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
  const { world, tools, conversation, ask, waivers, signal } = bench;
  return {
    ...{ ...request, ask, waivers, signal, newId },
    toolbox: createToolbox(tools, world, request.settings.codeMode),
    guard: guardFor(bench, conversation),
    speakerAfter: cast && speakersOf(bench, cast, request.settings),
    tally: new Tally(request.history),
    faultsIn: (text, format) => faultsIn(text, format, world.sandbox),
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
  call: Intent,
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
