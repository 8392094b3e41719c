import type { Result } from '../../formats/result';
import type { SharedConversation } from '../paddock/bundle';
import { linkMessages } from '../paddock/link';
import type { ImportedAttachments } from './attachments';
import { BranchBuilder, type BranchTip } from './branches';
import { buildDrafts } from './drafts';
import type { ForeignChat, ForeignMessage } from './foreign';
import { asId, asList, isShallow } from './values';

type Children = Map<ForeignMessage | null, ForeignMessage[]>;

/** Makes a conversation of what a format has read. The same chat always gives the same ids. */
export function buildConversation(
  chat: ForeignChat,
  format: string,
  enclosures: ImportedAttachments,
): Result<SharedConversation> {
  const children = childrenIn(chat.messages, enclosures);
  const branches = new BranchBuilder();
  const seen = new Set<ForeignMessage>();
  const ends: { leaf: string; isActive: boolean; at: number }[] = [];

  // What no root leads to is in a loop of parents, and is entered wherever it is met.
  for (const root of [...(children.get(null) ?? []), ...chat.messages]) {
    const stack: [ForeignMessage, BranchTip, boolean][] = [
      [root, { id: null, openCalls: [] }, false],
    ];
    for (let next; (next = stack.pop());) {
      const [message, from, isUnderActive] = next;
      if (seen.has(message)) continue;
      seen.add(message);
      const tip = buildDrafts(message, enclosures).reduce((at, one) => branches.add(at, one), from);
      const isActive = isUnderActive || (!!chat.active && message.id === chat.active);
      const below = (children.get(message) ?? []).filter((child) => !seen.has(child));
      for (const child of below.toReversed()) stack.push([child, tip, isActive]);
      const leaf = below.length === 0 && branches.close(tip).id;
      if (leaf) ends.push({ leaf, isActive, at: message.createdAt ?? 0 });
    }
  }

  const shown = ends.sort((a, b) => +a.isActive - +b.isActive || a.at - b.at).at(-1);
  if (!shown) return { ok: false, message: 'It has no messages.' };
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
      leaf: shown.leaf,
      settings: {
        ...(system?.trim() && { system }),
        ...(Object.keys(options).length > 0 && isShallow(options) && { options }),
      },
      messages: linked.value,
      ...(enclosures.files.length > 0 && { files: enclosures.files }),
      extra: {},
    },
  };
}

/** Times cannot order a tree: real replies are dated before their prompts. */
function childrenIn(messages: ForeignMessage[], enclosures: ImportedAttachments): Children {
  // Of several with one id, a parent is the latest before its child, or else the first.
  const byId = new Map(messages.toReversed().map((message) => [message.id, message]));
  const children: Children = new Map();
  for (const [index, message] of messages.entries()) {
    const { parent: named } = message;
    const parent = (named === undefined ? messages[index - 1] : named && byId.get(named)) || null;
    // llama.cpp once gave its root the parent -1.
    if (named && !parent && named !== '-1') enclosures.leaveOut('a link to a missing message');
    if (!children.get(parent)?.push(message)) children.set(parent, [message]);
    byId.set(message.id, message);
  }
  for (const [parent, siblings] of children) {
    if (siblings.length < 2) continue;
    const ranks = new Map(asList(parent?.children).map((id, rank) => [asId(id), rank]));
    const rankOf = ({ id = '' }: ForeignMessage): number => ranks.get(id) ?? ranks.size;
    siblings.sort((a, b) => rankOf(a) - rankOf(b));
  }
  return children;
}
