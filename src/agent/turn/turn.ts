import type { Result } from '../../formats/result';
import type { Call } from '../conversation/call';
import type { HandoffRoute } from '../conversation/handoff';
import type { Message } from '../conversation/message';
import type { Outcome } from '../conversation/outcome';
import type { Retrieval } from '../conversation/retrieval';
import type { ReplyFormat, Settings } from '../conversation/settings';
import type { Setup } from '../conversation/setup';
import type { SourceFinder } from '../sources/finder';
import type { CallRecorder } from './call-recorder';
import type { CallCounters } from './facts';
import type { Guard } from './guard';
import type { Model } from './model';
import type { Ask } from './question';
import type { Toolbox } from './toolbox';

/** The name under which policies and traces know the agent of a chat that has chosen none. */
export const DEFAULT_AGENT = 'default';

/** Everything that `runTurn` needs. */
export interface Turn {
  /** The branch to continue. It usually ends with the user's message. */
  history: readonly Message[];
  /** The id of the last message of `history` that was imported. Nothing up to it counts as the user's own words. */
  importedThrough?: string;
  /** Gives the model, tools and policies for the step after `branch`, which a handoff can change. Never throws. */
  configureStep: (branch: readonly Message[]) => Promise<StepConfig>;
  /** The settings that hold for the whole turn, whichever agent takes a step. */
  settings: Pick<Settings, 'maxSteps' | 'maxRepeats' | 'autoCompact'>;
  signal: AbortSignal;
  ask: Ask;
  /** The keys of the policies' questions that the user has answered with "Always allow". */
  waivers: { has(key: string): boolean; add(key: string): unknown };
  /** Lists the ways in which a reply fails to fit `settings.format`. */
  checkFormat: (text: string, format: ReplyFormat) => Promise<string[]>;
  /** Stored on the turn's first step. */
  setup?: Setup;
  /** `history` ends with calls that the model wrote as text. The turn begins by running those calls. */
  startsWithWrittenCalls?: boolean;
  /** The turn only summarises the older part of `history`. */
  onlySummarizes?: boolean;
  /** Is asked after each step's calls. If some of them were passed on to a client, the turn ends. */
  hasClientCalls?: () => boolean;
  hooks?: CallHooks;
  now: () => number;
  newId: () => string;
}

/** The agent that takes a step, and what that agent works with. */
export interface StepConfig {
  /** Absent for the default agent. */
  agent?: string;
  /** Only for the agent's first step after an announced handoff. */
  greeting?: string;
  model: Model;
  /** Takes the step again if the reply shows that `model` cannot make calls. `onUse` is called first. */
  fallback?: { model: Model; onUse: () => void };
  toolbox: Toolbox;
  guard: Guard;
  settings: Settings;
  /** The system prompt without what a handoff put into it, if that differs from `settings.system`. */
  authoredSystem?: string;
  /** What was found in the chat's documents for this agent. It is the same object at each of the agent's steps in a turn. */
  retrieval?: Retrieval;
  /** The size of the model's context window in tokens, if it is known in advance. */
  window?: number;
  /** The model cannot see images, so they are left out of the prompt. */
  omitsImages?: boolean;
  /** Calls that the model writes as text are run. Otherwise such a reply ends the turn. */
  runsWrittenCalls?: boolean;
  /** Absent outside a scenario, where no tool can hand the conversation over. */
  routeHandoff?: HandoffRouter;
}

/** Finds the route for the handoff that a tool asks for, or says why the scenario does not allow it. */
export type HandoffRouter = (tool: string, target: string) => Result<HandoffRoute>;

/** Lets the caller of `runTurn` change how calls are run, for example to answer them from a recording. */
export interface CallHooks {
  /** Picks the calls of a step that are refused because they have been repeated too often. */
  findRepeats: (calls: readonly Call[]) => Call[];
  /** Wraps each direct call. The hook chooses the call's recorder, or gives an outcome without running the call. */
  aroundCall: (call: {
    /** The call's index in its reply. */
    position: number;
    counters: CallCounters;
    run: (recorder: CallRecorder) => Promise<Outcome>;
  }) => Promise<Outcome>;
}

/** What one step and its calls run with. */
export interface StepContext
  extends
    StepConfig,
    Pick<
      Turn,
      'history' | 'hasClientCalls' | 'signal' | 'ask' | 'waivers' | 'checkFormat' | 'now' | 'newId'
    > {
  counters: CallCounters;
  sources: SourceFinder;
}
