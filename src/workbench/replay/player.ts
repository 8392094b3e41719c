import {
  isBlocking,
  isChange,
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
  type Subject,
  type ToolMessage,
} from '../../agent';
import { canonicalJson } from '../../formats/json';
import type { RecordedStep } from './steps';

/** What cannot be done again in a replay. */
export interface Unreplayable {
  /** The ids of policies that a server decides. */
  remote: ReadonlySet<string>;
  /** The names of tools in a language that cannot be run here. */
  unrunnable: ReadonlySet<string>;
}

/** A user's answer is no decision of the policy's, and thinking that was taken out is not on record. */
export const policyDecisions = ({ decisions = [] }: Pick<CallState, 'decisions'>): Decision[] =>
  decisions.filter(({ match, thinking }) => !thinking && match !== USER_ANSWER);

const redactsArguments = (result: ToolMessage): boolean =>
  policyDecisions(result).some(
    (one) => one.point === 'tool_call' && one.action === 'redact' && isChange(one),
  );

/** Stands in for the model, the user and all else outside, for one step of a recording. */
export class StepPlayer {
  /** With `sealed` on each call that is to be taken from the recording. */
  readonly results: ToolMessage[];
  /** The points at which the recorded decisions stand, because what was judged is not on record. */
  readonly settled = new Set<Point>();
  readonly step: RecordedStep;
  readonly #approvals: { title: string; answer: Answer; shown: string }[];

  constructor(step: RecordedStep, path: readonly Message[], { remote, unrunnable }: Unreplayable) {
    const { reply, results } = (this.step = step);
    const states = (result: ToolMessage): (CallState & { name?: string; host?: true })[] => [
      result,
      ...(result.acts ?? []),
    ];
    const isBeyond = (result: ToolMessage): boolean =>
      states(result).some(
        (state) =>
          (!state.host && unrunnable.has(state.name ?? '')) ||
          policyDecisions(state).some(({ policy }) => remote.has(policy)),
      ) ||
      (redactsArguments(result) && !!result.approvals?.some(({ edited }) => edited));
    this.results = results.map((result) =>
      isBeyond(result) ? { ...result, sealed: true } : result,
    );

    const hasOriginals = reply.masks?.some(
      ({ id, content }) =>
        content !== undefined &&
        path.some((message) => message.id === id && message.content && message.content !== content),
    );
    if (!hasOriginals && reply.masks?.some(({ denied }) => !denied)) this.settled.add('input');
    if (reply.sealed) this.settled.add('output');
    for (const decision of policyDecisions(reply))
      if (
        remote.has(decision.policy) ||
        (decision.point === 'output' && (isChange(decision) || isBlocking(decision)))
      )
        this.settled.add(decision.point);
    if (this.results.some((result) => !result.sealed && redactsArguments(result)))
      this.settled.add('tool_call');

    this.#approvals = this.results.flatMap((result, index) =>
      (result.sealed
        ? []
        : [{ ...result, arguments: reply.calls?.[index]?.arguments }, ...(result.acts ?? [])]
      ).flatMap(({ approvals = [], arguments: args }) =>
        approvals.map(({ title, choice, edited }) => ({
          title,
          shown: canonicalJson(args),
          answer: { choice, ...(edited && { arguments: args }) },
        })),
      ),
    );
  }

  /** Whether the call at this position is taken from the recording, and not run again. */
  isSealed(position: number): boolean {
    return !!this.results[position]?.sealed;
  }

  /** The reply as the model gave it, as far as the policies let that be kept. */
  chunks(): Chunk[] {
    const { content, thinking, calls = [], ending, usage = {} } = this.step.reply;
    const sent = (call: Call, index: number): Chunk => ({
      type: 'call',
      call: {
        ...call,
        arguments:
          (!this.results[index]?.sealed && this.results[index]?.original) || call.arguments,
      },
    });
    return [
      ...(thinking ? [{ type: 'thinking', text: thinking } as const] : []),
      ...(content ? [{ type: 'text', text: content } as const] : []),
      ...calls.map(sent),
      ending?.kind === 'failed'
        ? { type: 'failed', failure: ending.failure }
        : { type: 'done', reason: ending?.kind === 'length' ? 'length' : 'stop', usage },
    ];
  }

  /** A question with no answer on record was settled for good before, or is new. Nothing real comes of allowing it. */
  answer(question: Question): Answer {
    const same = this.#approvals.filter(({ title }) => title === question.title);
    const found =
      same.find(
        ({ shown }) => question.kind === 'approval' && shown === canonicalJson(question.arguments),
      ) ?? same[0];
    if (found) this.#approvals.splice(this.#approvals.indexOf(found), 1);
    return found?.answer ?? { choice: 'once' };
  }

  standingFor(subject: Subject): Decision[] | undefined {
    if (!this.settled.has(subject.point)) return undefined;
    const { reply } = this.step;
    const judged =
      subject.point === 'tool_call'
        ? this.results.find(
            (result, index) =>
              result.name === subject.call.name &&
              redactsArguments(result) &&
              canonicalJson(reply.calls?.[index]?.arguments) ===
                canonicalJson(subject.call.arguments),
          )
        : reply;
    return judged && policyDecisions(judged).filter(({ point }) => point === subject.point);
  }
}

/** `current` gives the player of the step under way. */
export function createRecordedModel(
  name: string,
  simulated: boolean,
  current: () => StepPlayer,
): Model {
  return { name, simulated, reply: (_request, signal) => untilStopped(current().chunks(), signal) };
}

export function createRecordedGuard(live: Guard, current: () => StepPlayer): Guard {
  return {
    mayDecide: (...asked) => live.mayDecide(...asked),
    judge(subject, hearing) {
      const decisions = current().standingFor(subject);
      return decisions ? Promise.resolve({ decisions, subject }) : live.judge(subject, hearing);
    },
  };
}
