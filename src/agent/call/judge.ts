import type { Decision, Point } from '../conversation/decision';
import { refuse, type Refusal } from '../conversation/outcome';
import { judgedToolName, type GuardContext, type Subject, type Verdict } from '../turn/guard';
import { askUser, type CallContext } from './call-context';

/** Asks the policies about a part of a running call, and reports their decisions. */
export async function judgeInCall<S extends Subject>(
  context: CallContext,
  subject: S,
  argumentHooks: Pick<GuardContext, 'convertArguments' | 'findSources'> = {},
): Promise<Verdict<S>> {
  const { step, recorder, signal } = context;
  // The other facts are fixed when the call starts. This one changes as soon as any tool reads outside content.
  const hasReadOutside = recorder.recordHasReadOutside(step.counters.facts.has_read_outside);
  const verdict = await step.guard.judge(subject, {
    facts: { ...context.facts, has_read_outside: hasReadOutside },
    signal,
    ask: (question, questionSignal) => askUser(context, question, questionSignal),
    ...argumentHooks,
  });
  await reportVerdict(context, verdict);
  return verdict;
}

export async function reportVerdict(
  { reporter }: CallContext,
  { decisions, durationsMs, subject }: Verdict,
): Promise<void> {
  if (decisions.length === 0) return;
  await reporter.report({ type: 'judged', decisions, durationsMs, tool: judgedToolName(subject) });
}

const JUDGED_NOUNS: Record<Point, string> = {
  input: 'request',
  output: 'reply',
  tool_call: 'call',
  host_call: 'call',
  tool_result: 'result',
  handoff: 'handoff',
};

/** The failure that the model is given for a blocking decision. */
export function refusalFor({ policy, point, action, reason }: Decision): Refusal {
  const noun = JUDGED_NOUNS[point];
  return refuse(
    'denied',
    action === 'deny'
      ? `The policy ${policy} denied this ${noun}${reason ? `: ${reason}` : ''}`
      : `The policy ${policy} could not be evaluated, so this ${noun} was blocked.`,
  );
}
