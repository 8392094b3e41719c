import { Tally } from '../agent/facts';
import {
  blocks,
  isChange,
  toolOf,
  type Decision,
  type Guard,
  type Hearing,
  type Subject,
} from '../agent/guard';
import { canonicalJson, parseJson } from '../agent/json';
import type { CallState, Intent, Message, ToolMessage } from '../agent/message';
import { promptFor } from '../agent/prompt';
import { Tree } from '../agent/tree';
import { createGuard } from '../policy/guard';
import type { Chat } from './chat';
import { identityOf, meansOf, type Policing } from './policing';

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

type Occasion = Pick<Hearing, 'facts'> & { subject: Subject };

const matters = (decision: Decision): boolean =>
  blocks(decision) || isChange(decision) || ['ask', 'evaluation_error'].includes(decision.action);

/**
 * Judges saved chats again, on every branch, and gives the findings of each in turn. Nothing runs
 * and nothing is stored, so each step is judged on what really came before it.
 */
export async function* dryRun(
  policing: Policing,
  chats: AsyncIterable<{ chat: Chat; messages: Message[] }>,
  hearing: Omit<Hearing, 'facts'>,
): AsyncGenerator<Finding[], void> {
  const means = meansOf(policing);
  for await (const { chat, messages } of chats) {
    let at = chat.createdAt;
    const guard = createGuard(policing.policies, () => identityOf(chat.id, at), means);
    const tree = new Tree(messages);
    const findings = new Map<string, Finding>();
    for (const message of messages) {
      at = message.createdAt ?? at;
      for (const { subject, facts } of occasionsOf(
        message,
        tree.pathTo(message.parent),
        chat,
        guard,
      )) {
        const verdict = await guard.judge(subject, { ...hearing, facts });
        if (hearing.signal.aborted) return;
        const decisions = verdict.decisions.filter(matters);
        if (decisions.length === 0) continue;
        for (const change of changesBetween(subject, verdict.subject)) {
          const finding = {
            chat: { id: chat.id, title: chat.title },
            message: message.id,
            tool: toolOf(subject),
            decisions,
            ...change,
          };
          // Input holds the whole history, and would be found again at every later step.
          const key =
            subject.point === 'input'
              ? canonicalJson(change.after === undefined ? decisions : change)
              : String(findings.size);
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
  const { facts } = new Tally(path);
  if (guard.could(['deny', 'redact', 'transform'], 'input'))
    yield { facts, subject: { point: 'input', messages: promptFor(path, settings) } };
  if (message.content || message.calls)
    yield { facts, subject: { point: 'output', content: message.content } };
}

function* occasionsInCall(message: ToolMessage, path: Message[]): Generator<Occasion> {
  const reply = path.findLast((other) => other.role === 'assistant');
  const asked = reply?.calls?.find(({ id }) => id === (message.callId ?? id));
  if (!reply || !asked) return;
  const tally = new Tally(path);
  const { acts = [] } = message;
  const direct = { ...message, name: asked.name, arguments: message.original ?? asked.arguments };

  for (const act of [direct, ...acts]) {
    const call = { name: act.name, arguments: act.arguments };
    const isHost = 'host' in act;
    if (act.failure?.kind !== 'unknown-tool' && act.failure?.kind !== 'bad-arguments') {
      const tool =
        ('within' in act && acts.find(({ id }) => id === act.within)?.name) || asked.name;
      yield isHost
        ? { facts: tally.facts, subject: { point: 'host_call', tool, call } }
        : {
            facts: { ...tally.facts, remote_tool: !!act.outside },
            subject: { point: 'tool_call', call, replyContent: reply.content },
          };
      if (!isHost && hasRun(act)) yield { facts: tally.facts, subject: resultSubject(call, act) };
    }
    if (!isHost) tally.count(act.name);
    if (act.outside) tally.readOutside();
  }
}

const hasRun = ({ failure, held }: CallState): boolean =>
  !held && failure?.kind !== 'denied' && failure?.kind !== 'stopped';

function resultSubject(call: Intent, { content }: CallState): Subject {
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
