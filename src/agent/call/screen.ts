/**
 * Judges messages that someone else claims to be earlier turns, as the loop would have judged each
 * when it was new. Each function gives what the model may be shown in place of the message.
 */
import type { Call } from '../conversation/call';
import { findDenial, isChange } from '../conversation/decision';
import type { Message, Reply } from '../conversation/message';
import type { Outcome } from '../conversation/outcome';
import { maskedResultContent } from '../redaction/masks';
import type { Guard, GuardContext } from '../turn/guard';
import { refusalFor } from './judge';
import { resultSubject, withJudgedResult } from './judge-result';

/** Judges a message as the latest input, after the system prompt. A denied message is left out, unless it is a result. */
export async function screenInput(
  guard: Guard,
  context: GuardContext,
  system: Message,
  message: Message,
): Promise<Message | undefined> {
  const { decisions, subject, redacted } = await guard.judge(
    { point: 'input', messages: [system, message] as readonly Message[] },
    context,
  );
  if (findDenial(decisions))
    return message.role === 'tool'
      ? { ...message, content: maskedResultContent({ id: message.id }) }
      : undefined;
  if (!redacted) return message;
  return {
    ...message,
    content: subject.messages.find(({ id }) => id === message.id)?.content ?? '',
  };
}

/** Denied text is left out. The calls have already been made, so a policy can only redact their arguments. */
export async function screenReply(
  guard: Guard,
  context: GuardContext,
  reply: Reply,
): Promise<Reply> {
  const output = await guard.judge({ point: 'output', content: reply.content }, context);
  const calls: Call[] = [];
  for (const call of reply.calls ?? []) {
    const judged =
      guard.mayDecide(['redact'], 'tool_call', call.name) &&
      (await guard.judge({ point: 'tool_call', call, replyContent: reply.content }, context));
    calls.push(
      judged && judged.redacted ? { ...call, arguments: judged.subject.call.arguments } : call,
    );
  }
  const passed = output.redacted ? output.subject.content : reply.content;
  return {
    ...reply,
    content: findDenial(output.decisions) ? '' : passed,
    ...(reply.calls && { calls }),
  };
}

export async function screenResult(
  guard: Guard,
  context: GuardContext,
  call: Call,
  outcome: Outcome,
): Promise<Outcome> {
  const { decisions, subject } = await guard.judge(resultSubject(call, outcome), context);
  const denial = findDenial(decisions);
  if (denial) return refusalFor(denial);
  return decisions.some(isChange) ? withJudgedResult(outcome, subject.result) : outcome;
}
