import {
  CallCounters,
  handoffSubject,
  isClipped,
  resultSubject,
  storedOutcome,
  type ArgumentSources,
  type CallState,
  type GuardContext,
  type Facts,
  type Reply,
  type SourceFinder,
  type SubCall,
  type Subject,
  type ToolCallRequest,
  type ToolMessage,
} from '../../agent';
import { canonicalJson, isJsonObject, type Json, type JsonObject } from '../../formats/json';
import { updateAtPath } from '../../policy/path';
import { normaliseHostArguments } from '../../tools/host/host';

/** Something that policies judged, or would have judged, in a stored chat. */
export interface StoredSubject {
  subject: Subject;
  facts: Facts;
  findSources?: GuardContext['findSources'];
  /** A policy or the user kept the call from running. */
  wasDenied?: boolean;
  /** Only the start of the subject was stored, so policies may miss something in the rest. */
  isClipped?: boolean;
}

/** The state of a branch just before a tool's message. */
export interface BeforeCall {
  reply: Reply;
  facts: Facts;
  /** The facts when the reply was made. The calls of a reply start together, so none sees another's success. */
  factsAtReply: Facts;
  /** Gives the finder for the branch before the reply. */
  getFinder: () => SourceFinder;
}

type StoredCall = CallState & Omit<SubCall, 'id'> & { id?: string };

/** A call that has started, with the facts that it is judged by. */
interface StartedCall {
  stored: StoredCall;
  call: ToolCallRequest;
  facts: Facts;
}

/**
 * Rebuilds the subjects of a stored call, its sub-calls and its handoff, with the counters and the
 * functions that a live turn uses, and in the order in which the calls started and ended.
 */
export function* subjectsOfCall(
  message: ToolMessage,
  { reply, facts: factsBefore, factsAtReply, getFinder }: BeforeCall,
): Generator<StoredSubject> {
  const request = reply.calls?.find(({ id }) => id === (message.callId ?? id));
  if (!request) return;
  const { tools_succeeded } = factsAtReply;
  const counters = new CallCounters({ ...factsBefore, tools_succeeded });
  const { acts: subCalls = [], original = request.arguments } = message;
  const direct = { ...message, id: undefined, name: request.name, arguments: original };
  const shown = { ...message, arguments: request.arguments };
  const started = new Map<string | undefined, StartedCall>();
  let open: StartedCall[] = [];

  for (const [position, stored] of ([direct, ...subCalls] as StoredCall[]).entries()) {
    const enclosing = listEnclosing(stored, started);
    const ended = open.filter((one) => !enclosing.includes(one) && endedBefore(one.stored, stored));
    open = open.filter((one) => !ended.includes(one));
    yield* endCalls(ended, counters);

    const normalised = stored.host && normaliseHostArguments(stored.name, stored.arguments);
    const call = { name: stored.name, arguments: normalised ?? withConversions(stored) };
    // A host call is judged with the name and the facts of the tool that made it.
    const caller = stored.host && enclosing[0];
    const facts = caller
      ? caller.facts
      : { ...counters.startCall(call.name), remote_tool: isRemote(stored) };
    const current = { stored, call, facts };
    started.set(stored.id, current);
    open.push(current);
    if (!passedCheck(stored)) continue;

    const judged = stored === direct && message.original ? request.arguments : call.arguments;
    yield {
      subject: caller
        ? { point: 'host_call', tool: caller.call.name, call }
        : { point: 'tool_call', call, replyContent: reply.content },
      facts: withLatestRead(facts, counters),
      findSources: reuseSources(stored.argumentSources, judged, (args) => {
        const earlier = subCalls.slice(0, Math.max(0, position - 1));
        return getFinder().find(args, { within: { ...shown, running: true, acts: earlier } });
      }),
      wasDenied: stored.failure?.kind === 'denied',
      isClipped: !!stored.id && Object.values(stored.arguments).some(isClipped),
    };
  }
  yield* endCalls(open, counters);

  if (!message.handoff) return;
  const subject = handoffSubject(message.handoff);
  yield {
    subject,
    facts: withLatestRead({ ...factsBefore, remote_tool: isRemote(message) }, counters),
    findSources: reuseSources(message.handoffSources, subject.call.arguments, (args) =>
      getFinder().find(args, { within: shown }),
    ),
  };
}

/** The calls that a sub-call is inside, from its caller outwards. */
function listEnclosing(
  { id, within }: StoredCall,
  started: ReadonlyMap<string | undefined, StartedCall>,
): StartedCall[] {
  const enclosing: StartedCall[] = [];
  let caller = id === undefined ? undefined : (started.get(within) ?? started.get(undefined));
  while (caller && !enclosing.includes(caller)) {
    enclosing.push(caller);
    caller = started.get(caller.stored.within);
  }
  return enclosing;
}

function endedBefore({ createdAt = 0, durationMs = 0 }: CallState, next: CallState): boolean {
  return createdAt + durationMs <= (next.createdAt ?? Infinity);
}

/** `calls` are in the order that they started, and a call ends after the calls inside it. */
function* endCalls(calls: StartedCall[], counters: CallCounters): Generator<StoredSubject> {
  for (const { stored, call, facts } of calls.toReversed()) {
    if (stored.outside) counters.noteOutsideRead();
    if (stored.host) continue;
    if (hasStoredResult(stored))
      yield {
        subject: resultSubject(call, storedOutcome(stored)),
        facts: withLatestRead(facts, counters),
        isClipped: !!stored.id && isClipped(stored.content),
      };
    if (!stored.failure) counters.noteSuccess(call.name);
  }
}

/** The other facts are fixed when a call starts. This one changes as soon as any tool reads outside content. */
function withLatestRead(facts: Facts, counters: CallCounters): Facts {
  return { ...facts, has_read_outside: counters.facts.has_read_outside };
}

/**
 * Gives the sources that the live turn found and stored for `judged`. Only an argument with another
 * value, or one of a chat that stored no sources, is looked up again.
 */
function reuseSources(
  stored: ArgumentSources = {},
  judged: JsonObject,
  findAgain: (args: JsonObject) => ArgumentSources,
): (args: JsonObject) => ArgumentSources {
  return (args) => {
    const entries = Object.entries(args).flatMap(([name, value]) => {
      const isUnchanged =
        Object.hasOwn(stored, name) && canonicalJson(value) === canonicalJson(judged[name]);
      const source = isUnchanged && stored[name];
      return source ? [[name, source] as const] : Object.entries(findAgain({ [name]: value }));
    });
    return Object.fromEntries(entries);
  };
}

/** Arguments are stored as they were sent, and judged after conversion to the types of the schema. */
function withConversions({ arguments: args, conversions = [] }: StoredCall): JsonObject {
  const converted = conversions.reduce<Json | undefined>((changed, { path, to }) => {
    const keys = path.split('.');
    if (to !== undefined) return updateAtPath(changed, keys, () => to);
    const leftOut = keys.pop();
    return updateAtPath(changed, keys, (parent) =>
      isJsonObject(parent)
        ? Object.fromEntries(Object.entries(parent).filter(([key]) => key !== leftOut))
        : parent,
    );
  }, args);
  return converted as JsonObject;
}

/** A chat that did not store `remote` shows it only by the result having come from outside. */
function isRemote({ remote, argumentSources, outside }: CallState): boolean {
  return !!(argumentSources ? remote : outside);
}

function passedCheck({ failure }: CallState): boolean {
  return failure?.kind !== 'unknown-tool' && failure?.kind !== 'bad-arguments';
}

function hasStoredResult(call: CallState): boolean {
  const kind = call.failure?.kind;
  return passedCheck(call) && !call.held && kind !== 'denied' && kind !== 'stopped';
}
