import {
  ALTERING_ACTIONS,
  findDenial,
  isBlocking,
  isChange,
  judgedToolName,
  type Decision,
  type GuardContext,
  type Message,
  type Subject,
  type Verdict,
} from '../../agent';
import { canonicalJson } from '../../formats/json';
import { isRule, type Policy } from '../../policy/policy';
import type { Chat } from '../library/chat';
import { createChatGuard, type GuardIdentity, type PolicyContext } from '../turn/policies';
import { ChatWalk, type SavedChat } from './chat-walk';

/** A place in a saved chat where the policies would have denied, changed or asked. */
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

export interface ChatFindings {
  findings: Finding[];
  /** How many arguments and results of sub-calls could be judged only in part, because only their start is stored. */
  clipped: number;
}

export interface DryRunOptions extends Pick<GuardContext, 'ask' | 'signal'> {
  policies: readonly Policy[];
  chats: AsyncIterable<SavedChat>;
}

/**
 * Judges saved chats again, on every branch, and yields the findings of one chat at a time. No tool
 * runs and nothing is stored, so each step is judged on what really came before it.
 */
export async function* dryRun(
  context: PolicyContext,
  { policies, chats, ask, signal }: DryRunOptions,
): AsyncGenerator<ChatFindings, void> {
  // One guard serves all chats, so that the user is asked only once for a policy's server.
  let identity: GuardIdentity = { chatId: '', time: 0 };
  const guard = createChatGuard(context, policies, () => identity);

  const withInput = guard.mayDecide(ALTERING_ACTIONS, 'input');
  // In a chat that stored no sources, finding them means searching the branch for each call.
  const readsSources = policies.some(mayReadSources);

  for await (const { chat, messages } of chats) {
    const findings = new Map<string, Finding>();
    const walk = new ChatWalk({ chat, messages }, { withInput });
    let clipped = 0;
    let time = chat.createdAt;
    for (const message of messages) {
      const { agent, subjects } = walk.visit(message);
      time = message.createdAt ?? time;
      identity = { chatId: chat.id, agent, time };
      for (const { subject, facts, findSources, isClipped } of subjects) {
        const verdict = await guard.judge(subject, {
          facts,
          findSources: readsSources ? findSources : undefined,
          ask,
          signal,
        });
        if (signal.aborted) return;
        if (isClipped && verdict.decisions.length > 0) clipped++;
        walk.noteVerdict(subject, verdict);
        addFindings(findings, chat, message, subject, verdict);
      }
    }
    yield { findings: [...findings.values()], clipped };
  }
}

function mayReadSources(policy: Policy): boolean {
  return !isRule(policy) || /metadata|"field":"\*/.test(JSON.stringify(policy));
}

function addFindings(
  findings: Map<string, Finding>,
  { id, title }: Chat,
  message: Message,
  subject: Subject,
  verdict: Verdict,
): void {
  const decisions = verdict.decisions.filter(affectsTurn);
  if (decisions.length === 0) return;
  const isDenied = !!findDenial(decisions);
  const tool = judgedToolName(subject);
  for (const change of describeChanges(subject, isDenied ? subject : verdict.subject)) {
    // The input holds the whole history, so the same change is found again at every later step.
    const mayRepeat = subject.point === 'input' && !isDenied;
    const key = mayRepeat
      ? canonicalJson(change.after === undefined ? decisions : change)
      : String(findings.size);
    if (!findings.has(key))
      findings.set(key, { chat: { id, title }, message: message.id, tool, decisions, ...change });
  }
}

function affectsTurn(decision: Decision): boolean {
  const { action } = decision;
  return (
    isBlocking(decision) || isChange(decision) || action === 'ask' || action === 'evaluation_error'
  );
}

/** The subject's text before and after the policies. For input, there is one entry for each message that changed. */
function describeChanges(subject: Subject, judged: Subject): Pick<Finding, 'before' | 'after'>[] {
  if (judged === subject) return [{ before: subjectText(subject) }];
  if (subject.point !== 'input' || judged.point !== 'input')
    return [{ before: subjectText(subject), after: subjectText(judged) }];
  const contentById = (messages: readonly Message[]): Map<string, string> =>
    new Map(messages.map(({ id, content }) => [id, content]));
  const original = contentById(subject.messages);
  const changed = contentById(judged.messages);
  const changes = [...new Set([...original.keys(), ...changed.keys()])]
    .map((id) => ({ before: original.get(id) ?? '', after: changed.get(id) ?? '' }))
    .filter(({ before, after }) => before !== after);
  return changes.length > 0 ? changes : [{ before: subjectText(subject) }];
}

function subjectText(subject: Subject): string {
  if (subject.point === 'input') return subject.messages.at(-1)?.content ?? '';
  if (subject.point === 'output') return subject.content;
  const value = subject.point === 'tool_result' ? subject.result : subject.call.arguments;
  return typeof value === 'string' ? value : JSON.stringify(value, null, 2);
}
