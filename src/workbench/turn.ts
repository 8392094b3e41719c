import { attempt } from '../agent/calls';
import type { TurnEvent } from '../agent/event';
import type { Decision } from '../agent/guard';
import { newId } from '../agent/id';
import type { JsonObject } from '../agent/json';
import { runTurn } from '../agent/loop';
import type { Conversion, Outcome } from '../agent/toolbox';
import type { Turn } from '../agent/turn';
import { createGuard } from '../policy/guard';
import type { Policy } from '../policy/policy';
import type { Sandbox } from '../sandbox/sandbox';
import type { Tool } from '../tools/tool';
import { createToolbox } from '../tools/toolbox';
import { faultsIn } from './format';

/** What calls run with. */
export interface Bench {
  sandbox: Sandbox;
  tools: readonly Tool[];
  policies: readonly Policy[];
  /** The id of the conversation, which policies see as `metadata.session_id`. */
  conversation: string;
  signal: AbortSignal;
}

export type TurnRequest = Pick<
  Turn,
  'history' | 'model' | 'settings' | 'window' | 'runWrittenCalls'
>;

function assemble({
  sandbox,
  tools,
  policies,
  conversation,
  signal,
}: Bench): Pick<Turn, 'toolbox' | 'guard' | 'signal'> {
  const metadata = (): JsonObject => ({
    agent_id: 'default',
    session_id: conversation,
    timestamp: new Date().toISOString(),
  });
  return { toolbox: createToolbox(tools, sandbox), guard: createGuard(policies, metadata), signal };
}

/** The way that every turn is run. */
export function takeTurn(bench: Bench, request: TurnRequest): AsyncGenerator<TurnEvent, void> {
  return runTurn({
    ...assemble(bench),
    ...request,
    faultsIn: (text, format) => faultsIn(text, format, bench.sandbox),
    now: Date.now,
    newId,
  });
}

export interface Trial {
  outcome: Outcome;
  conversions: Conversion[];
  decisions: Decision[];
  durationMs: number;
}

/** Calls a tool as a model would, through the same checks and policies. */
export async function tryTool(
  bench: Omit<Bench, 'tools'>,
  tool: Tool,
  args: JsonObject,
): Promise<Trial> {
  const started = performance.now();
  const seen: Pick<Trial, 'conversions' | 'decisions'> = { conversions: [], decisions: [] };
  const call = { id: 'trial', name: tool.name, arguments: args };
  const steps = attempt(assemble({ ...bench, tools: [tool] }), call.id, call, '');
  for (;;) {
    const { done, value } = await steps.next();
    if (done) return { ...seen, outcome: value, durationMs: performance.now() - started };
    if (value.type === 'converted') seen.conversions = value.conversions;
    if (value.type === 'judged') seen.decisions = value.decisions;
  }
}
