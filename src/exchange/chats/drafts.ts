import type { Reply, SystemMessage, ToolMessage, UserMessage } from '../../agent';
import { isJsonObject, parseJson, type Json, type JsonObject } from '../../formats/json';
import type { ImportedAttachments } from './attachments';
import type { ForeignMessage, MessagePart } from './foreign';
import { isShallow, stringify, textPart, thinkingPart } from './values';

type Unplaced<T> = Omit<T, 'id' | 'parent'>;

/** A message that has no place in the tree yet. Its calls still have the other program's ids. */
export type MessageDraft =
  Unplaced<UserMessage> | Unplaced<SystemMessage> | Unplaced<Reply> | Unplaced<ToolMessage>;

export const joinParagraphs = (before: string | undefined, after: string | undefined): string =>
  before && after ? `${before}\n\n${after}` : before || after || '';

/** The messages that another program's one message stands for. There are none if it is empty. */
export function buildDrafts(
  message: ForeignMessage,
  enclosures: ImportedAttachments,
): MessageDraft[] {
  const { role, createdAt } = message;
  const pieces = message.parts.filter(
    (piece) => (piece.kind !== 'text' && piece.kind !== 'thinking') || piece.text.trim(),
  );
  let drafts: MessageDraft[] = [];
  if (role === 'user' || role === 'system') drafts = promptOf(role, pieces, enclosures);
  else if (role === 'assistant' || role === 'tool') drafts = loopOf(message, pieces, enclosures);
  else if (pieces[0]?.kind === 'unread') enclosures.leaveOut(pieces[0].what);
  else if (pieces[0])
    enclosures.leaveOut(`a message of the role ${role.slice(0, 40) || 'unknown'}`);
  return createdAt ? drafts.map((draft) => ({ ...draft, createdAt })) : drafts;
}

function promptOf(
  role: 'user' | 'system',
  pieces: MessagePart[],
  enclosures: ImportedAttachments,
): MessageDraft[] {
  let content = '';
  const attachments = [];
  for (const piece of pieces) {
    if (piece.kind === 'text') content = joinParagraphs(content, piece.text);
    else if (piece.kind !== 'image' && piece.kind !== 'document' && piece.kind !== 'unread')
      enclosures.leaveOut(`a ${role} message's ${piece.kind}`);
    else if (role === 'user') attachments.push(enclosures.attach(piece) ?? []);
    else enclosures.addToFolder(piece);
  }
  const kept = attachments.flat();
  if (kept.length > 0) return [{ role: 'user', content, attachments: kept }];
  // The reply that follows needs something to have answered.
  if (!content && pieces.some(({ kind }) => kind === 'image')) content = '[Image left out]';
  return content ? [{ role, content }] : [];
}

/** Each result ends a step, so what follows it is another reply. */
function loopOf(
  { model, usage, ending }: ForeignMessage,
  pieces: MessagePart[],
  enclosures: ImportedAttachments,
): MessageDraft[] {
  const drafts: (Unplaced<Reply> | Unplaced<ToolMessage>)[] = [];
  function reply(): Unplaced<Reply> {
    const last = drafts.at(-1);
    if (last?.role === 'assistant') return last;
    const next = { role: 'assistant' as const, content: '', ...(model && { model }) };
    drafts.push(next);
    return next;
  }

  for (const piece of pieces.flatMap(withoutThinkTags)) {
    switch (piece.kind) {
      case 'text':
        reply().content = joinParagraphs(reply().content, piece.text);
        break;
      case 'thinking':
        reply().thinking = joinParagraphs(reply().thinking, piece.text);
        break;
      case 'call': {
        const { id, name, input } = piece;
        (reply().calls ??= []).push({ id, name: name || 'tool', arguments: argumentsOf(input) });
        break;
      }
      case 'result':
        drafts.push({ role: 'tool', content: piece.text, callId: piece.id, name: piece.name });
        break;
      default:
        enclosures.addToFolder(piece);
    }
  }
  if (ending) (drafts.at(-1) ?? reply()).ending = ending;
  const last = drafts.findLast((draft) => draft.role === 'assistant');
  if (last && usage) last.usage = usage;
  return drafts;
}

/** Only at the start: anywhere else, the model may be writing about them. */
function withoutThinkTags(piece: MessagePart): MessagePart[] {
  const match = piece.kind === 'text' && /^\s*<think>(.*?)<\/think>\s*(.*)$/s.exec(piece.text);
  if (!match) return [piece];
  const [, thinking = '', text = ''] = match;
  return [...(thinking.trim() ? [thinkingPart(thinking.trim())] : []), textPart(text)];
}

/** Arguments come as an object, as its JSON text or the JSON text of that, or as free text. */
function argumentsOf(input: Json | undefined): JsonObject {
  let value = input;
  for (let round = 0; round < 2 && typeof value === 'string'; round++) value = parseJson(value);
  if (isJsonObject(value) && isShallow(value)) return value;
  const text = stringify(input);
  return text.trim() ? { input: text } : {};
}
