import {
  CallCounters,
  handoffSubject,
  isClipped,
  resultSubject,
  storedOutcome,
  type CallState,
  type Facts,
  type Reply,
  type SubCall,
  type Subject,
  type ToolMessage,
} from '../../agent';

/** Something that policies judged, or would have judged, in a stored chat. */
export interface StoredSubject {
  subject: Subject;
  facts: Facts;
  /** Only the start of the subject was stored, so policies may miss something in the rest. */
  isClipped?: boolean;
}

/** The state of a branch just before a tool's message. */
export interface BeforeCall {
  reply: Reply;
  facts: Facts;
  /** The facts when the reply was made. The calls of a reply start together, so none sees another's success. */
  factsAtReply: Facts;
}

type StoredCall = CallState & Pick<SubCall, 'name' | 'arguments' | 'within' | 'host'>;

/** Rebuilds the subjects of a stored call, its sub-calls and its handoff, with the functions that a live turn uses. */
export function* subjectsOfCall(
  message: ToolMessage,
  { reply, facts: factsBefore, factsAtReply }: BeforeCall,
): Generator<StoredSubject> {
  const request = reply.calls?.find(({ id }) => id === (message.callId ?? id));
  if (!request) return;
  const counters = new CallCounters({
    ...factsBefore,
    tools_succeeded: factsAtReply.tools_succeeded,
  });
  const direct = {
    ...message,
    name: request.name,
    arguments: message.original ?? request.arguments,
  };
  const calls: [id: string | undefined, StoredCall][] = [
    [undefined, direct],
    ...(message.acts ?? []).map((subCall): [string, StoredCall] => [subCall.id, subCall]),
  ];
  // A host call is judged with the name and the facts of the tool that made it.
  const callers = new Map<string | undefined, { tool: string; facts: Facts }>();

  for (const [id, stored] of calls) {
    const call = { name: stored.name, arguments: stored.arguments };
    const hasClippedArguments = !!id && Object.values(stored.arguments).some(isClipped);
    if (stored.host) {
      const caller = callers.get(stored.within);
      if (caller)
        yield {
          subject: { point: 'host_call', tool: caller.tool, call },
          facts: { ...caller.facts, has_read_outside: counters.facts.has_read_outside },
          isClipped: hasClippedArguments,
        };
    } else {
      const facts = { ...counters.startCall(stored.name), remote_tool: !!stored.outside };
      callers.set(id, { tool: stored.name, facts });
      if (passedCheck(stored)) {
        const subject = { point: 'tool_call', call, replyContent: reply.content } as const;
        yield { subject, facts, isClipped: hasClippedArguments };
      }
      if (hasStoredResult(stored)) {
        const subject = resultSubject(call, storedOutcome(stored));
        yield { subject, facts, isClipped: !!id && isClipped(stored.content) };
      }
      if (id && !stored.failure) counters.noteSuccess(stored.name);
    }
    if (stored.outside) counters.noteOutsideRead();
  }

  if (!message.handoff) return;
  const { has_read_outside } = counters.facts;
  const facts = { ...factsBefore, remote_tool: !!message.outside, has_read_outside };
  yield { subject: handoffSubject(message.handoff), facts };
}

function passedCheck({ failure }: CallState): boolean {
  return failure?.kind !== 'unknown-tool' && failure?.kind !== 'bad-arguments';
}

function hasStoredResult(call: CallState): boolean {
  const kind = call.failure?.kind;
  return passedCheck(call) && !call.held && kind !== 'denied' && kind !== 'stopped';
}
