import type {
  CallState,
  Message,
  ToolCallRequest,
  ToolMessage,
} from '../../agent/conversation/message';
import { Tree } from '../../agent/conversation/tree';
import { buildPrompt, unansweredMessages } from '../../agent/step/prompt';
import { CallCounters, type Facts } from '../../agent/turn/facts';
import {
  findDenial,
  isBlocking,
  isChange,
  judgedToolName,
  type Decision,
  type Guard,
  type GuardContext,
  type Subject,
} from '../../agent/turn/guard';
import { canonicalJson, parseJson } from '../../formats/json';
import { createGuard } from '../../policy/guard';
import type { Chat } from '../library/chat';
import { createDeciderDependencies, identityMetadata, type PolicyContext } from '../turn/policies';

/** Something in a saved chat that would have gone otherwise. */
export interface Finding {
  chat: Pick<Chat, 'id' | 'title'>;
  /** The id of the message. */
  message: string;
  tool?: string;
  decisions: Decision[];
  before: string;
  /** Absent if nothing would have been changed. */
  after?: string;
}

type Occasion = Pick<GuardContext, 'facts'> & { subject: Subject };

const matters = (decision: Decision): boolean =>
  isBlocking(decision) ||
  isChange(decision) ||
  ['ask', 'evaluation_error'].includes(decision.action);

/**
 * Judges saved chats again, on every branch, and gives the findings of each in turn. Nothing runs
 * and nothing is stored, so each step is judged on what really came before it.
 */
export async function* dryRun(
  policing: PolicyContext,
  chats: AsyncIterable<{ chat: Chat; messages: Message[] }>,
  hearing: Omit<GuardContext, 'facts'>,
): AsyncGenerator<Finding[], void> {
  const means = createDeciderDependencies(policing);
  for await (const { chat, messages } of chats) {
    let at = chat.createdAt;
    let agent: string | undefined;
    const guard = createGuard(policing.policies, () => identityMetadata(chat.id, at, agent), means);
    const tree = new Tree(messages);
    const findings = new Map<string, Finding>();
    /** The messages that a denial would have kept out of later prompts. */
    const denied = new Set<string>();
    for (const message of messages) {
      at = message.createdAt ?? at;
      const path = tree
        .pathTo(message.parent)
        .filter(({ id }) => message.role === 'tool' || !denied.has(id));
      agent = [...path, message].findLast((other) => other.role === 'assistant')?.agent;
      for (const { subject, facts } of occasionsOf(message, path, chat, guard)) {
        const verdict = await guard.judge(subject, { ...hearing, facts });
        if (hearing.signal.aborted) return;
        const decisions = verdict.decisions.filter(matters);
        const isDenied = !!findDenial(decisions);
        if (isDenied && subject.point === 'input')
          for (const { id } of [
            ...unansweredMessages(subject.messages),
            ...(verdict.masks ?? []).filter((mask) => mask.denied),
          ])
            denied.add(id);
        for (const change of decisions.length > 0
          ? changesBetween(subject, isDenied ? subject : verdict.subject)
          : []) {
          // Input holds the whole history, and its changes would be found again at every later step.
          const key =
            subject.point === 'input' && !isDenied
              ? canonicalJson(change.after === undefined ? decisions : change)
              : String(findings.size);
          const finding = {
            chat: { id: chat.id, title: chat.title },
            message: message.id,
            tool: judgedToolName(subject),
            decisions,
            ...change,
          };
          if (!findings.has(key)) findings.set(key, finding);
        }
      }
    }
    yield [...findings.values()];
  }
}

function* occasionsOf(
  message: Message,
  path: Message[],
  { settings }: Chat,
  guard: Guard,
): Generator<Occasion> {
  if (message.role === 'tool') yield* occasionsInCall(message, path);
  if (message.role !== 'assistant') return;
  const { facts } = new CallCounters(path);
  if (guard.mayDecide(['deny', 'redact', 'transform'], 'input'))
    yield { facts, subject: { point: 'input', messages: buildPrompt(path, settings) } };
  if (message.content || message.calls)
    yield { facts, subject: { point: 'output', content: message.content } };
}

function* occasionsInCall(message: ToolMessage, path: Message[]): Generator<Occasion> {
  const reply = path.findLast((other) => other.role === 'assistant');
  const asked = reply?.calls?.find(({ id }) => id === (message.callId ?? id));
  if (!reply || !asked) return;
  const tally = new CallCounters(path);
  const { acts = [] } = message;
  const direct = { ...message, name: asked.name, arguments: message.original ?? asked.arguments };

  /** For each call, by the id of its act: its name, and the counts before it. */
  const owners = new Map<string | undefined, { tool: string; facts: Facts }>();

  for (const act of [direct, ...acts]) {
    const call = { name: act.name, arguments: act.arguments };
    const owner = 'host' in act ? owners.get(act.within) : undefined;
    const { has_read_outside } = tally.facts;
    const facts = owner
      ? { ...owner.facts, has_read_outside }
      : { ...tally.facts, remote_tool: !!act.outside };
    if (owner) yield { facts, subject: { point: 'host_call', tool: owner.tool, call } };
    else if (!('host' in act)) {
      owners.set(act === direct ? undefined : act.id, { tool: act.name, facts });
      tally.count(act.name);
      if (act.failure?.kind === 'unknown-tool' || act.failure?.kind === 'bad-arguments') continue;
      yield { facts, subject: { point: 'tool_call', call, replyContent: reply.content } };
      if (hasRun(act)) yield { facts, subject: resultSubject(call, act) };
    }
    if (act.outside) tally.readOutside();
  }
  if (!message.handoff) return;
  const { from, to, summary: reason = '', context = {} } = message.handoff;
  yield {
    facts: owners.get(undefined)?.facts ?? tally.facts,
    subject: { point: 'handoff', from, call: { name: to, arguments: { reason, context } } },
  };
}

const hasRun = ({ failure, held }: CallState): boolean =>
  !held && failure?.kind !== 'denied' && failure?.kind !== 'stopped';

function resultSubject(call: ToolCallRequest, { content }: CallState): Subject {
  const value = parseJson(content);
  return { point: 'tool_result', call, result: typeof value === 'object' ? value : content };
}

function textOf(subject: Subject): string {
  if (subject.point === 'input') return subject.messages.at(-1)?.content ?? '';
  if (subject.point === 'output') return subject.content;
  const value = subject.point === 'tool_result' ? subject.result : subject.call.arguments;
  return typeof value === 'string' ? value : JSON.stringify(value, null, 2);
}

function changesBetween(subject: Subject, judged: Subject): Pick<Finding, 'before' | 'after'>[] {
  if (judged === subject) return [{ before: textOf(subject) }];
  if (subject.point !== 'input' || judged.point !== 'input')
    return [{ before: textOf(subject), after: textOf(judged) }];
  const [old, now] = [subject, judged].map(
    ({ messages }) => new Map(messages.map(({ id, content }) => [id, content])),
  );
  const changes = [...new Set([...subject.messages, ...judged.messages].map(({ id }) => id))]
    .map((id) => ({ before: old?.get(id) ?? '', after: now?.get(id) ?? '' }))
    .filter(({ before, after }) => before !== after);
  return changes.length > 0 ? changes : [{ before: textOf(subject) }];
}
