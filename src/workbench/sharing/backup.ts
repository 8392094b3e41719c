import { DEFINITION_KINDS } from '../../agent';
import type { BackupState } from '../../exchange/paddock/bundle';
import { base64ToBlob } from '../../formats/base64';
import type { BlobRecord, OpenBlobStore } from '../library/blobs';
import type { Definition, Entry, Library } from '../library/library';
import { encodeFiles } from './export';
import { blobsToAdd, entriesToWrite, type ImportPlan, type RecordBatch } from './import';

/** Collects what a backup holds beyond an export: switches, pins, tools' versions and stored values.
 * Entries are identified by their positions in the file's lists. A backup never holds grants. */
export async function collectBackupState(
  { tools, policies, agents, scenarios, chats }: RecordBatch,
  openBlobStore: OpenBlobStore,
): Promise<BackupState> {
  const positions = <T extends Definition>(
    entries: readonly Entry<T>[],
    matches: (entry: Entry<T>) => boolean | undefined,
  ): number[] => entries.flatMap((entry, index) => (matches(entry) ? index : []));
  return {
    tools: positions(tools, ({ enabled }) => enabled),
    policies: positions(policies, ({ enabled }) => enabled),
    agents: positions(agents, ({ enabled }) => enabled),
    scenarios: positions(scenarios, ({ enabled }) => enabled),
    belongings: await Promise.all(
      tools.map(async ({ key, versions }) => ({
        versions,
        values: await encodeFiles(openBlobStore(`values ${key}`)),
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
 * The records to write for an import that also restores a backup's state. A file must never weaken
 * the user's policies, so no existing policy is switched off, in the library or for a chat.
 */
export function planRestore(plan: ImportPlan, library: Library, state: BackupState): RecordBatch {
  const keysAt = (kind: keyof Library, positions: number[] = []): string[] =>
    plan[kind]
      .filter(({ positions: at }) => at.some((position) => positions.includes(position)))
      .map(({ entry }) => entry.key);
  const isNew = (key: string): boolean => !library.policies.some((entry) => entry.key === key);

  const { tools, ...others } = entriesToWrite(
    plan,
    library,
    DEFINITION_KINDS.flatMap((kind) => keysAt(kind, state[kind])),
  );
  // A tool that is already in the library keeps its own versions and values.
  const toolData = new Map(
    plan.tools
      .filter(({ status }) => status !== 'same')
      .map(({ entry, positions: [at = 0] }) => [entry.key, state.belongings?.[at]]),
  );
  const values = [...toolData].flatMap(([key, { values = [] } = {}]) =>
    values.map(({ name, data }): BlobRecord => ({
      owner: `values ${key}`,
      name,
      blob: base64ToBlob(data),
    })),
  );

  return {
    tools: tools.map((entry) => ({ versions: toolData.get(entry.key)?.versions, ...entry })),
    ...others,
    blobs: [...blobsToAdd(plan), ...values],
    chats: plan.chats
      .filter(({ status }) => status !== 'same')
      .map(({ chat, messages, position: at }) => {
        const { tools, policiesOn, policiesOff, pinnedAt } = state.conversations[at] ?? {};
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
