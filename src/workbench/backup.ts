import type { Switchboard } from '../exchange/bundle';
import { entriesOf, type Additions, type ImportPlan } from './import';
import type { Definition, Entry, Library } from './library';

/** The switches and pins of all that is exported, by position in the file's lists. */
export function switchboardOf({ tools, policies, chats }: Additions): Switchboard {
  const positions = <T extends Definition>(
    entries: readonly Entry<T>[],
    holds: (entry: Entry<T>) => boolean | undefined,
  ): number[] => entries.flatMap((entry, index) => (holds(entry) ? index : []));
  return {
    tools: positions(tools, ({ enabled }) => enabled),
    policies: positions(policies, ({ enabled }) => enabled),
    conversations: chats.map(({ chat }) => ({
      tools: chat.tools && positions(tools, ({ key }) => chat.tools?.includes(key)),
      policiesOn: positions(policies, ({ key }) => chat.policies?.[key]),
      policiesOff: positions(policies, ({ key }) => chat.policies?.[key] === false),
      pinnedAt: chat.pinnedAt,
    })),
  };
}

/**
 * An import that also sets a backup's switches. It switches no policy off, and gives a chat no
 * exception from one that is here already: a file must not lift a fence.
 */
export function restorationOf(plan: ImportPlan, library: Library, board: Switchboard): Additions {
  const keysAt = (kind: keyof Library, positions: number[] = []): string[] =>
    plan[kind]
      .filter(({ at }) => at.some((position) => positions.includes(position)))
      .map(({ entry }) => entry.key);
  const isNew = (key: string): boolean => !library.policies.some((entry) => entry.key === key);

  return {
    ...entriesOf(plan, library, [
      ...keysAt('tools', board.tools),
      ...keysAt('policies', board.policies),
    ]),
    chats: plan.chats
      .filter(({ standing }) => standing !== 'same')
      .map(({ chat, messages, at }) => {
        const { tools, policiesOn, policiesOff, pinnedAt } = board.conversations[at] ?? {};
        const exceptions = [
          ...keysAt('policies', policiesOn).map((key) => [key, true] as const),
          ...keysAt('policies', policiesOff)
            .filter(isNew)
            .map((key) => [key, false] as const),
        ];
        return {
          messages,
          chat: {
            ...chat,
            pinnedAt,
            tools: tools && keysAt('tools', tools),
            policies: Object.fromEntries(exceptions),
          },
        };
      }),
  };
}
