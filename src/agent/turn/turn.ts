import type { HandoffRouter } from '../call/handoff';
import type { Message, ToolMessage } from '../conversation/message';
import type { Settings } from '../conversation/settings';
import type { CallCounters } from './facts';
import type { Guard } from './guard';
import type { Model, ReplyFormat } from './model';
import type { Ask } from './question';
import type { Toolbox } from './toolbox';

/** Whoever takes a step. */
export interface StepConfig {
  /** Absent for the default agent. */
  agent?: string;
  /** For its first step after a handoff that is announced. */
  greeting?: string;
  model: Model;
  toolbox: Toolbox;
  guard: Guard;
  settings: Settings;
  /** The length of the model's context, if it is known before the server refuses a prompt. */
  window?: number;
  /** Absent outside a scenario, where no result is a handoff. */
  route?: HandoffRouter;
}

/** All that a turn needs. Time and ids are handed in, so that a turn can be run again exactly. */
export interface Turn extends StepConfig {
  /** The branch to go on from. It usually ends with the user's message. */
  history: readonly Message[];
  /** With agents: who takes the step after a branch. It does not throw. */
  speakerAfter?: (path: readonly Message[]) => Promise<StepConfig>;
  /** It starts from `history`. */
  tally: CallCounters;
  ask: Ask;
  /** The questions of policies that the user has answered for good, by key. */
  waivers: { has(key: string): boolean; add(key: string): unknown };
  signal: AbortSignal;
  /** How a reply falls short of `settings.format`. */
  faultsIn: (text: string, format: ReplyFormat) => Promise<string[]>;
  /**
   * Whether to run calls that the model wrote as text. `once` is for a history that ends with
   * such a reply: it runs those calls, and no later ones.
   */
  runWrittenCalls?: 'once' | 'always';
  /** In a replay: what came of the latest step's call at a position. */
  recorded?: (position: number) => ToolMessage | undefined;
  now: () => number;
  newId: () => string;
}

export const DEFAULT_AGENT = 'default';
