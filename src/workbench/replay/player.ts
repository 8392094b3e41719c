import {
  isBlocking,
  isChange,
  isShortened,
  untilStopped,
  USER_ANSWER,
  type Answer,
  type Call,
  type CallState,
  type Chunk,
  type Decision,
  type Guard,
  type Message,
  type Model,
  type Point,
  type Question,
  type Reply,
  type Subject,
  type ToolMessage,
} from '../../agent';
import { canonicalJson } from '../../formats/json';
import type { RecordedStep } from './steps';

/** What a replay cannot run again. */
export interface Unreplayable {
  /** The ids of the policies that ask a server. */
  remote: ReadonlySet<string>;
  /** The names of the tools whose language cannot be run here. */
  unrunnable: ReadonlySet<string>;
}

interface RecordedAnswer {
  title: string;
  /** The arguments that the user was shown, as canonical JSON. */
  shownArguments: string;
  answer: Answer;
}

/** The decisions that a replay compares. The user's answers are left out, and so are decisions on thinking, which may have been removed. */
export function policyDecisions({ decisions = [] }: Pick<CallState, 'decisions'>): Decision[] {
  return decisions.filter(({ match, thinking }) => !thinking && match !== USER_ANSWER);
}

/** Plays the model, the user and the policies that cannot be asked again, for one step of a recording. */
export class StepPlayer {
  readonly step: RecordedStep;
  /** The step's results, with `sealed` on each call that is copied from the recording and not run again. */
  readonly results: ToolMessage[];
  /** The points at which the recorded decisions are reused, because the value that was judged is not in the recording. */
  readonly pointsFromRecording: ReadonlySet<Point>;
  readonly #unusedAnswers: RecordedAnswer[];

  constructor(step: RecordedStep, branch: readonly Message[], unreplayable: Unreplayable) {
    this.step = step;
    this.results = step.results.map((result) =>
      canRunAgain(result, unreplayable) ? result : { ...result, sealed: true },
    );
    this.pointsFromRecording = findPointsFromRecording(
      step.reply,
      this.results,
      branch,
      unreplayable,
    );
    this.#unusedAnswers = collectAnswers(step.reply, this.results);
  }

  /** Whether the call at this position is copied from the recording, and not run again. */
  isSealed(position: number): boolean {
    return !!this.results[position]?.sealed;
  }

  /** The reply as the model gave it, as far as the policies allowed that to be stored. */
  chunks(): Chunk[] {
    const { content, thinking, calls = [], ending, usage = {} } = this.step.reply;
    const toChunk = (call: Call, position: number): Chunk => {
      const original = this.isSealed(position) ? undefined : this.results[position]?.original;
      return { type: 'call', call: { ...call, arguments: original ?? call.arguments } };
    };
    return [
      ...(thinking ? [{ type: 'thinking', text: thinking } as const] : []),
      ...(content ? [{ type: 'text', text: content } as const] : []),
      ...calls.map(toChunk),
      ending?.kind === 'failed'
        ? { type: 'failed', failure: ending.failure }
        : { type: 'done', reason: ending?.kind === 'length' ? 'length' : 'stop', usage },
    ];
  }

  /**
   * Gives the user's recorded answer. A question without one is new, or was covered by an earlier
   * "Always allow". Such a question is allowed, which is safe because a replay reaches nothing real.
   */
  answer(question: Question): Answer {
    const sameTitle = this.#unusedAnswers.filter(({ title }) => title === question.title);
    const shown = question.kind === 'approval' && canonicalJson(question.arguments);
    const found = sameTitle.find(({ shownArguments }) => shownArguments === shown) ?? sameTitle[0];
    if (!found) return { choice: 'once' };
    this.#unusedAnswers.splice(this.#unusedAnswers.indexOf(found), 1);
    return found.answer;
  }

  /** The decisions to reuse for a subject, or `undefined` if the policies are to judge it again. */
  recordedDecisions(subject: Subject): Decision[] | undefined {
    if (!this.pointsFromRecording.has(subject.point)) return undefined;
    const { reply } = this.step;
    const judged =
      subject.point === 'tool_call'
        ? this.results.find(
            (result, position) =>
              result.name === subject.call.name &&
              hasRedactedArguments(result) &&
              canonicalJson(reply.calls?.[position]?.arguments) ===
                canonicalJson(subject.call.arguments),
          )
        : reply;
    return judged && policyDecisions(judged).filter(({ point }) => point === subject.point);
  }
}

function hasRedactedArguments(result: ToolMessage): boolean {
  return policyDecisions(result).some(
    (decision) =>
      decision.point === 'tool_call' && decision.action === 'redact' && isChange(decision),
  );
}

function canRunAgain(result: ToolMessage, { remote, unrunnable }: Unreplayable): boolean {
  const calls: (CallState & { name?: string; host?: true })[] = [result, ...(result.acts ?? [])];
  const usesUnrunnableTool = calls.some(({ host, name = '' }) => !host && unrunnable.has(name));
  const wasJudgedByServer = calls.flatMap(policyDecisions).some(({ policy }) => remote.has(policy));
  // Only the final arguments of such a call are stored, so what the user was shown is lost.
  const wasRedactedAndEdited =
    hasRedactedArguments(result) && !!result.approvals?.some(({ edited }) => edited);
  return !usesUnrunnableTool && !wasJudgedByServer && !wasRedactedAndEdited;
}

function findPointsFromRecording(
  reply: Reply,
  results: readonly ToolMessage[],
  branch: readonly Message[],
  { remote }: Unreplayable,
): Set<Point> {
  const points = new Set<Point>();
  // The user's own chat still has the messages that were masked. An export has only the masks' text.
  const hasOriginals = reply.masks?.some(
    ({ id, content }) =>
      content !== undefined &&
      branch.some((message) => message.id === id && message.content && message.content !== content),
  );
  if (!hasOriginals && reply.masks?.some(({ denied }) => !denied)) points.add('input');
  // How a long result is shortened depends on the user's message, which may itself be masked.
  if (reply.masks?.some(({ content = '' }) => isShortened(content))) points.add('input');
  if (reply.sealed) points.add('output');
  for (const decision of policyDecisions(reply)) {
    const removedOutput =
      decision.point === 'output' && (isChange(decision) || isBlocking(decision));
    if (removedOutput || remote.has(decision.policy)) points.add(decision.point);
  }
  if (results.some((result) => !result.sealed && hasRedactedArguments(result)))
    points.add('tool_call');
  return points;
}

function collectAnswers(reply: Reply, results: readonly ToolMessage[]): RecordedAnswer[] {
  const calls = results.flatMap((result, position) =>
    result.sealed
      ? []
      : [{ ...result, arguments: reply.calls?.[position]?.arguments }, ...(result.acts ?? [])],
  );
  return calls.flatMap(({ approvals = [], arguments: args }) =>
    approvals.map(({ title, choice, edited }) => ({
      title,
      shownArguments: canonicalJson(args),
      answer: { choice, ...(edited && { arguments: args }) },
    })),
  );
}

/** A model that gives the recorded reply of whichever step is being replayed. */
export function createRecordedModel(
  name: string,
  simulated: boolean,
  currentPlayer: () => StepPlayer,
): Model {
  return {
    name,
    simulated,
    reply: (_request, signal) => untilStopped(currentPlayer().chunks(), signal),
  };
}

/** A guard that reuses recorded decisions where it must, and otherwise asks the `live` guard. */
export function createRecordedGuard(live: Guard, currentPlayer: () => StepPlayer): Guard {
  return {
    mayDecide: (actions, point, tool) => live.mayDecide(actions, point, tool),
    judge(subject, context) {
      const decisions = currentPlayer().recordedDecisions(subject);
      return decisions ? Promise.resolve({ decisions, subject }) : live.judge(subject, context);
    },
  };
}
