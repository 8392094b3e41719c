import { QUERY_SQL, type Chunk, type ToolCallRequest, type ToolSpec } from '../../agent';
import { hasWholeValue } from '../../formats/whole-value';
import { awaitsUser, chooseBrief, type BlockedGoal } from './answer';
import { fillArguments, type FilledCalls } from './arguments';
import type { Asker } from './asker';
import { endedInFailure, findFruitlessCall, hasSucceeded, isGivenUp, wasTried } from './attempts';
import { chooseFurtherGoal, chooseGoals, isStillOpen, wasWrongGoal, type Goal } from './goals';
import {
  listParameters,
  probablyWrites,
  searchesByName,
  takesIdentifier,
  takesWords,
} from './parameters';
import type { AnswerBrief } from './questions';
import {
  correctSpelling,
  foundNothing,
  listOtherNames,
  withListedFile,
  withoutFilters,
  withoutTitles,
} from './recovery';
import { chooseSource, listSources, type Obstacle } from './sources';
import { correctQuery, writeQuery } from './sql';
import type { PastCall, Transcript } from './transcript';

/** After this many questions in one step, the model is told to answer. */
const MAX_QUESTIONS = 9;
/** How many tools may wait for each other's results. */
const MAX_CHAIN = 4;
/** After this many tools that failed or could not be called, no other source of a value is sought. */
const MAX_DEAD_ENDS = 2;

/** What the planner remembers between the steps of a turn. */
export interface Plan {
  /** The parts of the request that have not been started. */
  goals: Goal[];
  /** The main goals that have been started. The user is told if one of them fails. */
  started: Goal[];
  /** The tool for the current goal, then a tool that it waits for, and so on. The last one is next. */
  chain: string[];
  /** For each parameter that another tool was called for, the name of that tool. */
  sources: Record<string, string>;
  /** The first goal turned out to be the wrong tool, and another was chosen. */
  hasReplacedGoal?: boolean;
  /** A value was corrected, or a search widened, without asking the user. */
  hasCorrectedValue: boolean;
}

export type Move = { calls: ToolCallRequest[] } | { answer: AnswerBrief };

/** What can be done for one tool: calls to it, or another tool that must be called first. */
type Progress = { calls: ToolCallRequest[] } | { waitFor: ToolSpec };

/**
 * Decides one step, working backwards from what the user wants. First: which tool gives that? Then:
 * what are its arguments? If one is not in the conversation: which tool gives that one? The model
 * only answers such questions. Whether a call is made is decided here.
 */
export class Planner {
  readonly plan: Plan;
  /** The decisions so far, in words, for the reply's thinking. */
  readonly notes: string[] = [];
  readonly #asker: Asker;
  readonly #transcript: Transcript;
  readonly #tools: readonly ToolSpec[];
  /** The tools that this step has found it cannot call. */
  readonly #deadEnds = new Set<string>();
  /** The names of the parameters for which this step has sought a source. */
  readonly #awaited = new Set<string>();
  /** Nothing changes during a step, so the arguments for a tool are asked for once. */
  readonly #filled = new Map<string, FilledCalls>();
  readonly #isNewPlan: boolean;
  #blocked?: BlockedGoal;
  #needsConfirmation = false;
  /** The request's own tools have all been used, and this step only looks for something left over. */
  #isLeftover = false;

  constructor(asker: Asker, transcript: Transcript, tools: readonly ToolSpec[], plan?: Plan) {
    this.#asker = asker;
    this.#transcript = transcript;
    this.#tools = tools;
    this.#isNewPlan = !plan;
    this.plan = structuredClone(plan) ?? {
      goals: [],
      started: [],
      chain: [],
      sources: {},
      hasCorrectedValue: false,
    };
  }

  async *decide(): AsyncGenerator<Chunk, Move> {
    const corrected = yield* correctQuery(this.#asker, this.#transcript, this.#tools);
    if (corrected) return corrected;
    yield* this.#updatePlan();
    const { chain, started } = this.plan;
    while (this.#asker.questionCount < MAX_QUESTIONS) {
      if (chain.length === 0 && !this.#startNextGoal()) yield* this.#replaceWrongGoal();
      const tool = this.#findTool(chain.at(-1));
      if (!tool) break;
      const progress = yield* this.#advance(tool);
      if (progress && 'calls' in progress) return progress;
      if (progress) chain.push(progress.waitFor.name);
      else this.#deadEnds.add(chain.pop() ?? '');
      // Later goals may depend on the one that the user must now be asked about.
      if (chain.length === 0 && this.#blocked && awaitsUser(this.#blocked)) break;
    }
    if (this.#needsConfirmation) return { answer: { kind: 'confirmation' } };
    const blocked = this.#isLeftover ? undefined : this.#blocked;
    return { answer: chooseBrief(this.#transcript, this.#tools, started, blocked) };
  }

  /** Makes a plan if there is none. Otherwise, takes the tool that has just given its result off the chain. */
  async *#updatePlan(): AsyncGenerator<Chunk, void> {
    const transcript = this.#transcript;
    const { chain } = this.plan;
    const lastTool = this.#findTool(transcript.turnCalls.at(-1)?.name);
    // After a handoff the calls so far are another agent's, and this agent starts afresh.
    if (!lastTool || this.#isNewPlan) {
      const goals = yield* chooseGoals(this.#asker, transcript, this.#tools);
      chain.length = 0;
      this.plan.goals = goals.filter(({ tool }) => !hasSucceeded(tool, transcript));
      this.plan.started = goals.filter(({ tool }) => hasSucceeded(tool, transcript));
      return;
    }
    if (lastTool.name === chain.at(-1) && !findFruitlessCall(lastTool, transcript)) chain.pop();
    if (chain.length > 0 || this.#startNextGoal()) return;
    // A query does all the arithmetic itself.
    if (lastTool.name === QUERY_SQL) return;
    const further = yield* chooseFurtherGoal(this.#asker, transcript, this.#tools);
    if (further) chain.push(further.name);
    this.#isLeftover = true;
  }

  /** Once in a turn, the model chooses again, now that it can see what the first results hold. */
  async *#replaceWrongGoal(): AsyncGenerator<Chunk, void> {
    const [goal, ...others] = this.plan.started;
    const tool = this.#findTool(goal?.tool);
    if (!goal || !tool || others.length > 0 || this.plan.hasReplacedGoal) return;
    if (!wasWrongGoal(goal, tool, this.#transcript)) return;
    this.plan.hasReplacedGoal = true;
    const unused = this.#tools.filter(
      (other) => other !== tool && !probablyWrites(other) && !searchesByName(other),
    );
    this.plan.goals = (yield* chooseGoals(this.#asker, this.#transcript, unused)).slice(0, 1);
    if (this.plan.goals.length === 0) return;
    this.plan.started.length = 0;
    this.#isLeftover = false;
    this.#blocked = undefined;
    this.#startNextGoal();
  }

  /** Returns whether there was a goal left. */
  #startNextGoal(): boolean {
    const { chain, goals, started } = this.plan;
    const [goal, ...later] = goals.filter((one) => isStillOpen(one, this.#transcript, this.#tools));
    this.plan.goals = later;
    if (!goal) return false;
    chain.push(goal.tool);
    if (!goal.isSecondary) started.push(goal);
    if (goal.wanted) this.notes.push(`For ${goal.wanted}: ${goal.tool}.`);
    return true;
  }

  /** Returns nothing if the tool cannot be called, and no other tool can change that. */
  async *#advance(tool: ToolSpec): AsyncGenerator<Chunk, Progress | undefined> {
    if (tool.name === QUERY_SQL) return yield* writeQuery(this.#asker, this.#transcript, tool);
    if (isGivenUp(tool, this.#transcript)) return undefined;
    const writes = probablyWrites(tool);
    if (writes && this.plan.hasCorrectedValue) {
      this.#needsConfirmation = true;
      return undefined;
    }
    const failed = findFruitlessCall(tool, this.#transcript);
    const recovery = failed && this.#recover(tool, failed);
    if (recovery) return recovery;

    // Trying other values on a tool that writes would be guessing.
    const mayFill =
      !failed || failed.failure === 'bad-arguments' || (!writes && !foundNothing(failed));
    const { calls = [], missing = [] } = mayFill ? yield* this.#fill(tool, !!failed) : {};
    const untried = calls.filter((call) => !wasTried(call, this.#transcript));
    if (untried.length > 0) return { calls: untried };

    const firstMissing = missing.find(({ name }) => !this.#awaited.has(name)) ?? missing[0];
    if (this.#isAtGoal) this.#blocked = firstMissing && { tool, missing };
    const obstacle = firstMissing ? { missing: firstMissing } : failed && !writes && { failed };
    const source = obstacle ? yield* this.#findSource(tool, obstacle) : undefined;
    // If a tool that only reads found nothing, the source may have the right id.
    const sought = firstMissing ?? listParameters(tool).find(takesIdentifier);
    if (source && sought) this.plan.sources[sought.name] = source.name;
    return source && { waitFor: source };
  }

  /** Acts on a fruitless call without asking the model, if its error or its arguments show how. */
  #recover(tool: ToolSpec, failed: PastCall): Progress | undefined {
    const { name } = tool;
    const mayRetry = (call: ToolCallRequest): boolean =>
      !probablyWrites(tool) && !wasTried(call, this.#transcript);

    const corrected = { name, arguments: correctSpelling(failed) };
    if (mayRetry(corrected)) {
      this.plan.hasCorrectedValue = true;
      this.notes.push('The error lists a value with nearly the same spelling.');
      return { calls: [corrected] };
    }
    const request = this.#transcript.userTexts.at(-1) ?? '';
    const inFolder = { name, arguments: withListedFile(failed, this.#transcript.calls, request) };
    if (mayRetry(inFolder)) return { calls: [inFolder] };
    const rewordings = [
      withoutTitles(failed),
      ...(searchesByName(tool) ? listOtherNames(failed, request).slice(0, 1) : []),
    ];
    const reworded = rewordings.map((args) => ({ name, arguments: args })).find(mayRetry);
    if (reworded && foundNothing(failed)) return { calls: [reworded] };
    const widened = { name, arguments: withoutFilters(failed, tool) };
    if (
      foundNothing(failed) &&
      !this.#isAtGoal &&
      Object.keys(widened.arguments).length > 0 &&
      mayRetry(widened)
    ) {
      this.plan.hasCorrectedValue = true;
      return { calls: [widened] };
    }
    const named = this.#listSources().find((other) => hasWholeValue(other.name, failed.result));
    return named && { waitFor: named };
  }

  async *#fill(tool: ToolSpec, isRetry: boolean): AsyncGenerator<Chunk, FilledCalls> {
    const options = { isGoal: this.#isAtGoal, isRetry, sources: this.plan.sources };
    const filled =
      this.#filled.get(tool.name) ??
      (yield* fillArguments(this.#asker, this.#transcript, tool, this.#tools, options));
    this.#filled.set(tool.name, filled);
    return filled;
  }

  async *#findSource(
    tool: ToolSpec,
    obstacle: Obstacle,
  ): AsyncGenerator<Chunk, ToolSpec | undefined> {
    const failedSources = Object.values(this.plan.sources).filter((name) =>
      endedInFailure(name, this.#transcript),
    );
    const deadEnds = new Set([...this.#deadEnds, ...failedSources]);
    const isAtLimit = this.plan.chain.length >= MAX_CHAIN || deadEnds.size >= MAX_DEAD_ENDS;
    // A tool that is itself only a source may wait for an id. Looking for anything else for it leads nowhere.
    const mayWait = this.#isAtGoal || ('missing' in obstacle && !takesWords(obstacle.missing));
    if (isAtLimit || this.#isLeftover || !mayWait) return undefined;
    if ('missing' in obstacle) {
      this.#awaited.add(obstacle.missing.name);
      this.notes.push(`${tool.name} needs ${obstacle.missing.name}, which has not been given.`);
    }
    return yield* chooseSource(
      this.#asker,
      this.#transcript,
      this.#listSources(),
      obstacle,
      this.#awaited,
    );
  }

  #listSources(): ToolSpec[] {
    return listSources(this.#tools, this.#transcript).filter(
      ({ name }) => !this.plan.chain.includes(name) && !this.#deadEnds.has(name),
    );
  }

  /** Whether the next tool is the goal itself, and not a source for it. */
  get #isAtGoal(): boolean {
    return this.plan.chain.length === 1;
  }

  #findTool(name: string | undefined): ToolSpec | undefined {
    return this.#tools.find((tool) => tool.name === name);
  }
}
