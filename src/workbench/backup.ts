import { blobOf } from '../agent/base64';
import type { Switchboard } from '../exchange/bundle';
import { filesOn } from './export';
import { entriesOf, shelvedOf, type Additions, type ImportPlan } from './import';
import { KINDS, type Definition, type Entry, type Library } from './library';
import { type Shelved, type Shelves } from './shelves';

/** What a backup holds beyond an export, by position in the file's lists. Grants are never in it. */
export async function switchboardOf(
  { tools, policies, agents, scenarios, chats }: Additions,
  shelves: Shelves,
): Promise<Switchboard> {
  const positions = <T extends Definition>(
    entries: readonly Entry<T>[],
    holds: (entry: Entry<T>) => boolean | undefined,
  ): number[] => entries.flatMap((entry, index) => (holds(entry) ? index : []));
  return {
    tools: positions(tools, ({ enabled }) => enabled),
    policies: positions(policies, ({ enabled }) => enabled),
    agents: positions(agents, ({ enabled }) => enabled),
    scenarios: positions(scenarios, ({ enabled }) => enabled),
    belongings: await Promise.all(
      tools.map(async ({ key, versions }) => ({
        versions,
        values: await filesOn(shelves(`values ${key}`)),
      })),
    ),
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

  const { tools, ...others } = entriesOf(
    plan,
    library,
    KINDS.flatMap((kind) => keysAt(kind, board[kind])),
  );
  // A tool that is here already keeps what it has.
  const belongings = new Map(
    plan.tools
      .filter(({ standing }) => standing !== 'same')
      .map(({ entry, at: [at = 0] }) => [entry.key, board.belongings?.[at]]),
  );
  const values = [...belongings].flatMap(([key, { values = [] } = {}]) =>
    values.map(({ name, data }): Shelved => ({ owner: `values ${key}`, name, blob: blobOf(data) })),
  );

  return {
    tools: tools.map((entry) => ({ versions: belongings.get(entry.key)?.versions, ...entry })),
    ...others,
    shelved: [...shelvedOf(plan), ...values],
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
