import type { JsonObject } from '../agent/json';
import { isWork, type Message } from '../agent/message';
import type { Bundle } from '../exchange/bundle';
import type { Chat } from './chat';
import type { Additions } from './import';
import { nameOf, policiesOn, toolsOn, type Definition, type Entry, type Library } from './library';

/** Switches, drafts and all else that belongs to this browser stay behind. */
export function bundleOf({ tools, policies, chats }: Additions): Bundle {
  const sources = [...tools, ...policies, ...chats.map(({ chat }) => chat)];
  return {
    tools: tools.map(({ definition }) => definition),
    policies: policies.map(({ definition }) => definition),
    conversations: chats.map(({ chat, messages }) => {
      const { id, title, createdAt, updatedAt, leaf, settings, extra = {} } = chat;
      return { id, title, createdAt, updatedAt, leaf, settings, messages, extra };
    }),
    extra: sources.reduce<JsonObject>((all, { origin }) => ({ ...all, ...origin }), {}),
  };
}

/** A chat with the tools and policies that are on in it, and those that its messages name. */
export function withItsLibrary(chat: Chat, messages: Message[], library: Library): Additions {
  const work = messages.filter(isWork);
  const called = work.flatMap((message) => (message.role === 'tool' ? (message.name ?? []) : []));
  const heard = work.flatMap(({ decisions = [] }) => decisions.map(({ policy }) => policy));
  return {
    tools: needed('tools', library.tools, toolsOn(library, chat), called),
    policies: needed('policies', library.policies, policiesOn(library, chat), heard),
    chats: [{ chat, messages }],
  };
}

function needed<T extends Definition>(
  kind: keyof Library,
  all: readonly Entry<T>[],
  on: Entry<T>[],
  named: string[],
): Entry<T>[] {
  const lacking = new Set(named);
  for (const { definition } of on) lacking.delete(nameOf(definition, kind));
  return all.filter((entry) => on.includes(entry) || lacking.has(nameOf(entry.definition, kind)));
}
