import type { Result } from '../../formats/result';
import type { SharedConversation } from '../paddock/bundle';
import { linkMessages } from '../paddock/link';
import type { ImportedAttachments } from './attachments';
import { BranchBuilder, type BranchTip } from './branches';
import { buildDrafts } from './drafts';
import type { ForeignChat, ForeignMessage } from './foreign';
import { asId, asList, isShallow } from './values';

type Children = Map<ForeignMessage | null, ForeignMessage[]>;

/** Builds a conversation from what a format has read. The same chat always gets the same ids. */
export function buildConversation(
  chat: ForeignChat,
  format: string,
  attachments: ImportedAttachments,
): Result<SharedConversation> {
  const children = groupByParent(chat.messages, attachments);
  const branches = new BranchBuilder();
  const seen = new Set<ForeignMessage>();
  const ends: { leaf: string; isActive: boolean; at: number }[] = [];

  // A message that no root leads to is in a cycle of parents. Its branch starts wherever it is
  // first met.
  for (const root of [...(children.get(null) ?? []), ...chat.messages]) {
    const stack: [ForeignMessage, BranchTip, boolean][] = [
      [root, { id: null, openCalls: [] }, false],
    ];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const [message, from, isUnderActive] = next;
      if (seen.has(message)) continue;
      seen.add(message);
      const tip = buildDrafts(message, attachments).reduce(
        (end, draft) => branches.add(end, draft),
        from,
      );
      const isActive = isUnderActive || (!!chat.active && message.id === chat.active);
      const unseenChildren = (children.get(message) ?? []).filter((child) => !seen.has(child));
      for (const child of unseenChildren.toReversed()) stack.push([child, tip, isActive]);
      const leaf = unseenChildren.length === 0 && branches.close(tip).id;
      if (leaf) ends.push({ leaf, isActive, at: message.createdAt ?? 0 });
    }
  }

  // The active branch is shown, or else the newest.
  const shownEnd = ends.sort((a, b) => +a.isActive - +b.isActive || a.at - b.at).at(-1);
  if (!shownEnd) return { ok: false, message: 'The conversation has no messages.' };
  const linked = linkMessages(branches.messages);
  if (!linked.ok) return linked;
  const times = linked.value.flatMap(({ createdAt }) => createdAt ?? []).sort((a, b) => a - b);
  const { id = '', title, system, options = {} } = chat;
  return {
    ok: true,
    value: {
      id: /^[\w-]{1,100}$/.test(id) ? `${format}-${id}` : undefined,
      title: title?.trim() || undefined,
      createdAt: chat.createdAt ?? times[0],
      updatedAt: chat.updatedAt ?? times.at(-1),
      leaf: shownEnd.leaf,
      settings: {
        ...(system?.trim() && { system }),
        ...(Object.keys(options).length > 0 && isShallow(options) && { options }),
      },
      messages: linked.value,
      ...(attachments.files.length > 0 && { files: attachments.files }),
      extra: {},
    },
  };
}

/**
 * Siblings are ordered by their links and not by time, because real exports date some replies
 * before their prompts.
 */
function groupByParent(messages: ForeignMessage[], attachments: ImportedAttachments): Children {
  // If several messages share an id, the parent is the latest one before the child, or else the
  // first.
  const byId = new Map(messages.toReversed().map((message) => [message.id, message]));
  const children: Children = new Map();
  for (const [index, message] of messages.entries()) {
    const { parent: parentId } = message;
    const parent =
      (parentId === undefined ? messages[index - 1] : parentId && byId.get(parentId)) || null;
    // llama.cpp once gave its root the parent -1.
    if (parentId && !parent && parentId !== '-1')
      attachments.leaveOut('a link to a missing message');
    const siblings = children.get(parent);
    if (siblings) siblings.push(message);
    else children.set(parent, [message]);
    byId.set(message.id, message);
  }
  for (const [parent, siblings] of children) {
    if (siblings.length < 2) continue;
    const ranks = new Map(asList(parent?.children).map((id, rank) => [asId(id), rank]));
    const findRank = ({ id = '' }: ForeignMessage): number => ranks.get(id) ?? ranks.size;
    siblings.sort((a, b) => findRank(a) - findRank(b));
  }
  return children;
}
