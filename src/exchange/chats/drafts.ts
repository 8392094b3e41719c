import type { Reply, SystemMessage, ToolMessage, UserMessage } from '../../agent';
import { isJsonObject, parseJson, type Json, type JsonObject } from '../../formats/json';
import type { ImportedAttachments } from './attachments';
import type { ForeignMessage, MessagePart } from './foreign';
import { isShallow, stringify, textPart, thinkingPart } from './values';

type Unplaced<T> = Omit<T, 'id' | 'parent'>;

/** A message without an id or a parent yet. Its calls still have the other program's ids. */
export type MessageDraft =
  Unplaced<UserMessage> | Unplaced<SystemMessage> | Unplaced<Reply> | Unplaced<ToolMessage>;

export const joinParagraphs = (before: string | undefined, after: string | undefined): string =>
  before && after ? `${before}\n\n${after}` : before || after || '';

/** Converts one message of another program to any number of Paddock's. An empty message gives none. */
export function buildDrafts(
  message: ForeignMessage,
  importedAttachments: ImportedAttachments,
): MessageDraft[] {
  const { role, createdAt } = message;
  const parts = message.parts.filter(
    (part) => (part.kind !== 'text' && part.kind !== 'thinking') || part.text.trim(),
  );
  let drafts: MessageDraft[] = [];
  if (role === 'user' || role === 'system')
    drafts = buildPromptDrafts(role, parts, importedAttachments);
  else if (role === 'assistant' || role === 'tool')
    drafts = buildReplyDrafts(message, parts, importedAttachments);
  else if (parts[0]?.kind === 'unread') importedAttachments.leaveOut(parts[0].what);
  else if (parts[0])
    importedAttachments.leaveOut(`a message of the role ${role.slice(0, 40) || 'unknown'}`);
  return createdAt ? drafts.map((draft) => ({ ...draft, createdAt })) : drafts;
}

function buildPromptDrafts(
  role: 'user' | 'system',
  parts: MessagePart[],
  importedAttachments: ImportedAttachments,
): MessageDraft[] {
  let content = '';
  const attachments = [];
  for (const part of parts) {
    if (part.kind === 'text') content = joinParagraphs(content, part.text);
    else if (part.kind !== 'image' && part.kind !== 'document' && part.kind !== 'unread')
      importedAttachments.leaveOut(`a ${role} message's ${part.kind}`);
    else if (role === 'user') attachments.push(importedAttachments.attach(part) ?? []);
    else importedAttachments.addToFolder(part);
  }
  const kept = attachments.flat();
  if (kept.length > 0) return [{ role: 'user', content, attachments: kept }];
  // An empty prompt would be dropped, and would leave the next reply without a question.
  if (!content && parts.some(({ kind }) => kind === 'image')) content = '[Image left out]';
  return content ? [{ role, content }] : [];
}

/** Each result ends a step, so what follows it is another reply. */
function buildReplyDrafts(
  { model, usage, ending }: ForeignMessage,
  parts: MessagePart[],
  importedAttachments: ImportedAttachments,
): MessageDraft[] {
  const drafts: (Unplaced<Reply> | Unplaced<ToolMessage>)[] = [];
  function currentReply(): Unplaced<Reply> {
    const last = drafts.at(-1);
    if (last?.role === 'assistant') return last;
    const next = { role: 'assistant' as const, content: '', ...(model && { model }) };
    drafts.push(next);
    return next;
  }

  for (const part of parts.flatMap(withoutThinkTags)) {
    switch (part.kind) {
      case 'text':
        currentReply().content = joinParagraphs(currentReply().content, part.text);
        break;
      case 'thinking':
        currentReply().thinking = joinParagraphs(currentReply().thinking, part.text);
        break;
      case 'call': {
        const { id, name, input } = part;
        (currentReply().calls ??= []).push({
          id,
          name: name || 'tool',
          arguments: parseArguments(input),
        });
        break;
      }
      case 'result':
        drafts.push({ role: 'tool', content: part.text, callId: part.id, name: part.name });
        break;
      default:
        importedAttachments.addToFolder(part);
    }
  }
  if (ending) (drafts.at(-1) ?? currentReply()).ending = ending;
  const last = drafts.findLast((draft) => draft.role === 'assistant');
  if (last && usage) last.usage = usage;
  return drafts;
}

/**
 * Reads `<think>` tags only at the start of a text. Anywhere else, the model may be writing about
 * them.
 */
function withoutThinkTags(part: MessagePart): MessagePart[] {
  const match = part.kind === 'text' && /^\s*<think>(.*?)<\/think>\s*(.*)$/s.exec(part.text);
  if (!match) return [part];
  const [, thinking = '', text = ''] = match;
  return [...(thinking.trim() ? [thinkingPart(thinking.trim())] : []), textPart(text)];
}

/** Arguments come as an object, as its JSON text or the JSON text of that, or as free text. */
function parseArguments(input: Json | undefined): JsonObject {
  let value = input;
  for (let round = 0; round < 2 && typeof value === 'string'; round++) value = parseJson(value);
  if (isJsonObject(value) && isShallow(value)) return value;
  const text = stringify(input);
  return text.trim() ? { input: text } : {};
}
