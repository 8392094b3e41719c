import { DEFINITION_KINDS } from '../../agent';
import type { BackupState } from '../../exchange/bundle';
import { base64ToBlob } from '../../formats/base64';
import type { BlobRecord, OpenBlobStore } from '../library/blobs';
import type { Definition, Entry, Library } from '../library/library';
import { encodeFiles } from './export';
import { blobsToAdd, entriesToWrite, type ImportPlan, type RecordBatch } from './import';

/** What a backup holds beyond an export, by position in the file's lists. Grants are never in it. */
export async function collectBackupState(
  { tools, policies, agents, scenarios, chats }: RecordBatch,
  shelves: OpenBlobStore,
): Promise<BackupState> {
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
        values: await encodeFiles(shelves(`values ${key}`)),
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
export function planRestore(plan: ImportPlan, library: Library, board: BackupState): RecordBatch {
  const keysAt = (kind: keyof Library, positions: number[] = []): string[] =>
    plan[kind]
      .filter(({ positions: at }) => at.some((position) => positions.includes(position)))
      .map(({ entry }) => entry.key);
  const isNew = (key: string): boolean => !library.policies.some((entry) => entry.key === key);

  const { tools, ...others } = entriesToWrite(
    plan,
    library,
    DEFINITION_KINDS.flatMap((kind) => keysAt(kind, board[kind])),
  );
  // A tool that is here already keeps what it has.
  const belongings = new Map(
    plan.tools
      .filter(({ status }) => status !== 'same')
      .map(({ entry, positions: [at = 0] }) => [entry.key, board.belongings?.[at]]),
  );
  const values = [...belongings].flatMap(([key, { values = [] } = {}]) =>
    values.map(({ name, data }): BlobRecord => ({
      owner: `values ${key}`,
      name,
      blob: base64ToBlob(data),
    })),
  );

  return {
    tools: tools.map((entry) => ({ versions: belongings.get(entry.key)?.versions, ...entry })),
    ...others,
    blobs: [...blobsToAdd(plan), ...values],
    chats: plan.chats
      .filter(({ status }) => status !== 'same')
      .map(({ chat, messages, position: at }) => {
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
