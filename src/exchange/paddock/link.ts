import { checkMessageSize, markInterrupted, type Message } from '../../agent';
import type { Result } from '../../formats/result';

/** A message as a person may type it. */
export type LooseMessage = Omit<Message, 'id' | 'parent'> & Partial<Pick<Message, 'id' | 'parent'>>;

/** Gives every message an id and a parent, and puts each after its parent. */
export function linkMessages(loose: readonly LooseMessage[]): Result<Message[]> {
  const givenIds = new Set(loose.map(({ id }) => id));
  const byId = new Map<string, Message>();
  let previous: string | null = null;

  for (const [index, message] of loose.entries()) {
    let id = message.id ?? `m${index + 1}`;
    while (!message.id && givenIds.has(id)) id += '+';
    if (byId.has(id)) return { ok: false, message: `Two messages have the id "${id}".` };
    // A tool's result has a limit of its own, which is higher.
    const sized = checkMessageSize(message.role === 'tool' ? '' : message.content);
    if (!sized.ok)
      return { ok: false, message: `Message ${index + 1} is too large. ${sized.message}` };
    const parent = message.parent === undefined ? previous : message.parent;
    byId.set(id, markInterrupted({ ...message, id, parent }));
    previous = id;
  }

  const placed = new Set<Message>();
  for (const message of byId.values()) {
    const ancestors = new Set<Message>();
    for (let next: Message | undefined = message; next && !placed.has(next);) {
      if (ancestors.has(next))
        return { ok: false, message: `The message "${next.id}" is its own ancestor.` };
      ancestors.add(next);
      if (next.parent !== null && !byId.has(next.parent)) {
        return {
          ok: false,
          message: `The parent "${next.parent}" of the message "${next.id}" does not exist.`,
        };
      }
      next = next.parent === null ? undefined : byId.get(next.parent);
    }
    for (const ancestor of [...ancestors].reverse()) placed.add(ancestor);
  }
  return { ok: true, value: [...placed] };
}
