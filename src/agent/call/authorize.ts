import { canonicalJson, type JsonObject } from '../../formats/json';
import type { ToolCallRequest } from '../conversation/message';
import {
  findDenial,
  isChange,
  judgedToolName,
  type CallSubject,
  type Decision,
  type Point,
  type Verdict,
} from '../turn/guard';
import type { Answer, Question } from '../turn/question';
import { refuse, STOPPED, type CheckResult, type Refusal } from '../turn/toolbox';
import type { Turn } from '../turn/turn';

/** What admitting a call needs of the turn. */
export interface Gate {
  signal: AbortSignal;
  /** Fits arguments that a policy or the user has changed. */
  check(args: JsonObject): Promise<CheckResult>;
  judge(attempt: CallSubject): Promise<Verdict<CallSubject>>;
  ask(question: Question): Promise<Answer>;
  waivers: Turn['waivers'];
  report(verdict: Verdict): Promise<void>;
  /** Is told the arguments after each judgement, and whether something was redacted from them. */
  show?(args: JsonObject, redacted: boolean): Promise<void>;
}

const THINGS: Partial<Record<Point, string>> = {
  input: 'request',
  output: 'reply',
  tool_result: 'result',
  handoff: 'handoff',
};

/** A call as it is first reported: without its arguments, if a policy might redact them. */
export function unjudged<C extends ToolCallRequest>({ guard }: Turn, call: C, hostOf?: string): C {
  const isHeld = guard.mayDecide(
    ['redact'],
    hostOf ? 'host_call' : 'tool_call',
    hostOf ?? call.name,
  );
  return isHeld ? { ...call, arguments: {} } : call;
}

/** What the model is told of a decision that blocks. */
export function deniedBy({ policy, point, action, reason }: Decision): Refusal {
  const thing = THINGS[point] ?? 'call';
  return refuse(
    'denied',
    action === 'deny'
      ? `The policy ${policy} denied this ${thing}${reason ? `: ${reason}` : ''}`
      : `The policy ${policy} could not be evaluated, so this ${thing} was blocked.`,
  );
}

/**
 * Judges an attempt, and asks the user if a policy wants that and none denies it. What it gives is
 * exactly what was last judged and, if anyone was asked, what they saw.
 */
export async function admit(
  attempt: CallSubject,
  gate: Gate,
): Promise<{ ok: true; arguments: JsonObject } | Refusal> {
  const { name } = attempt.call;
  const keyOf = ({ policy }: Decision): string =>
    JSON.stringify([policy, judgedToolName(attempt), name]);
  const agreed = new Set<string>();
  let args = attempt.call.arguments;
  const agreement = (decision: Decision): string => canonicalJson([decision.policy, args]);

  for (;;) {
    const {
      decisions,
      subject,
      redacted = false,
    } = await gate.judge({
      ...attempt,
      call: { name, arguments: args },
    });
    if (gate.signal.aborted) return STOPPED;
    const changes = decisions.filter(isChange);
    await gate.show?.(subject.call.arguments, redacted);
    const denial = findDenial(decisions);
    if (denial) return deniedBy(denial);
    if (changes.length > 0) {
      const fitted = await gate.check(subject.call.arguments);
      if (!fitted.ok) return misfit(changes, fitted);
      args = fitted.arguments;
    }

    const asking = decisions.filter(
      (one) => one.action === 'ask' && !gate.waivers.has(keyOf(one)) && !agreed.has(agreement(one)),
    );
    if (asking.length === 0) return { ok: true, arguments: args };
    const answer = await approve(
      questionFor(attempt, asking, args, asking.map(keyOf).join()),
      gate,
    );
    if (!answer) return STOPPED;
    const action = answer.choice === 'deny' ? 'deny' : 'allow';
    await gate.report({
      subject,
      decisions: asking.map(({ policy, point }) => ({
        policy,
        point,
        action,
        match: 'your answer',
      })),
    });
    if (action === 'deny') return refuse('denied', 'The user did not allow this call.');
    if (answer.choice === 'always') for (const one of asking) gate.waivers.add(keyOf(one));
    if (!answer.arguments || canonicalJson(answer.arguments) === canonicalJson(args))
      return { ok: true, arguments: args };
    args = answer.arguments;
    for (const one of asking) agreed.add(agreement(one));
  }
}

function misfit(changes: Decision[], { failure }: Refusal): Refusal {
  if (failure.kind === 'stopped') return STOPPED;
  const names = changes.map(({ policy }) => policy).join(', ');
  return refuse(
    'denied',
    `After the policy ${names} changed the arguments, they did not fit. ${failure.hints?.[0] ?? failure.message}`,
  );
}

type Approval = Extract<Question, { kind: 'approval' }>;

function questionFor(
  attempt: CallSubject,
  asking: Decision[],
  args: JsonObject,
  key: string,
): Approval {
  const { name } = attempt.call;
  const title =
    attempt.point === 'host_call'
      ? `May ${attempt.tool} use host.${name}?`
      : `${attempt.point === 'handoff' ? 'Hand over to' : 'Run'} ${name}?`;
  const reasons = asking.flatMap(({ reason }) => reason ?? []);
  return {
    kind: 'approval',
    title,
    note: [...reasons, 'Always allow lasts for this chat.'].join(' '),
    policies: asking.map(({ policy }) => policy),
    arguments: args,
    key,
  };
}

/** Asks until the answer is no, or its arguments fit. It gives nothing if the call ends first. */
async function approve(question: Approval, gate: Gate): Promise<Answer | undefined> {
  const answer = await gate.ask(question);
  if (gate.signal.aborted) return undefined;
  if (answer.choice === 'deny' || !answer.arguments) return answer;
  const fitted = await gate.check(answer.arguments);
  if (fitted.ok) return { ...answer, arguments: fitted.arguments };
  const { message, hints = [message] } = fitted.failure;
  return approve(
    { ...question, invalidEdit: { arguments: answer.arguments, message: hints.join(' ') } },
    gate,
  );
}
