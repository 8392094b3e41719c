import {
  collectSetups,
  DEFINITION_KINDS,
  nameFromVersion,
  type DefinitionKind,
  type Message,
} from '../../agent';
import { toVersionEntry } from '../../exchange/paddock/versions';
import { selectAgents } from '../library/agents';
import type { Chat } from '../library/chat';
import {
  buildLibrary,
  definitionName,
  type Definition,
  type Entry,
  type Library,
} from '../library/library';
import { libraryInUse, recordedLibrary } from '../library/setup';

/** One way in which a replay is to differ from the recording. */
export interface ReplayChange {
  kind: DefinitionKind;
  /** An `added` definition is used only if the recording has none with the same name. */
  how: 'edited' | 'added' | 'switched on' | 'switched off';
  definition: Definition;
}

const versionOf = (
  kind: DefinitionKind,
  { definition }: Pick<Entry<Definition>, 'definition'>,
): string => toVersionEntry(kind, definition)[0];

/** Lists how the definitions that a chat would use now differ from those of its latest recorded turn. */
export function changesSince(
  branch: readonly Message[],
  library: Library,
  chat: Chat,
): ReplayChange[] {
  const setups = collectSetups(branch);
  if (setups.length === 0) return [];
  const selection = selectAgents(library, chat);
  const recorded = recordedLibrary(setups);
  const inUse = libraryInUse(library, chat, selection?.ok ? selection.value : undefined);
  return DEFINITION_KINDS.flatMap((kind) => {
    const before: readonly Entry<Definition>[] = recorded[kind];
    const used: readonly Entry<Definition>[] = inUse[kind];
    const all: readonly Entry<Definition>[] = library[kind];
    const withSameName = (
      entries: readonly Entry<Definition>[],
      { definition }: Entry<Definition>,
    ): Entry<Definition>[] =>
      entries.filter(
        (other) => definitionName(other.definition, kind) === definitionName(definition, kind),
      );
    const change =
      (how: ReplayChange['how']) =>
      ({ definition }: Entry<Definition>): ReplayChange => ({ kind, how, definition });
    // A tool that is switched off still counts as present, because an agent that names it can use it.
    const isMissingFrom = (others: readonly Entry<Definition>[]) => (entry: Entry<Definition>) =>
      entry.enabled &&
      (kind === 'tools' || kind === 'policies') &&
      !withSameName(others, entry).some(({ enabled }) => enabled || kind === 'tools');
    const edits = before.flatMap((entry) => {
      const candidates = withSameName(all, entry);
      const same = candidates.findLast(
        (other) => versionOf(kind, other) === versionOf(kind, entry),
      );
      const current = withSameName(used, entry).at(-1);
      // If the recorded version is still in the library, only a newer entry with its name counts as an edit.
      if (same) return current && current.order > same.order ? current : [];
      return current ?? candidates.at(-1) ?? [];
    });
    return [
      ...edits.map(change('edited')),
      ...used.filter(isMissingFrom(before)).map(change('switched on')),
      ...before.filter(isMissingFrom(used)).map(change('switched off')),
    ];
  });
}

/** Applies changes to a recorded library. `fallback` supplies tools and policies that an edited agent may name. */
export function withChanges(
  recorded: Library,
  changes: readonly ReplayChange[],
  fallback?: Library,
): Library {
  const hasAgentChange = changes.some(({ kind }) => kind === 'agents' || kind === 'scenarios');
  return buildLibrary((kind) => {
    let entries: readonly Entry<Definition>[] = recorded[kind];
    for (const { how, definition } of changes.filter((change) => change.kind === kind)) {
      const isTarget = (entry: Entry<Definition>): boolean =>
        definitionName(entry.definition, kind) === definitionName(definition, kind);
      if ((how === 'added' || how === 'switched on') && !entries.some(isTarget))
        entries = [
          ...entries,
          {
            key: `${definitionName(definition, kind)}@`,
            order: entries.length,
            enabled: true,
            definition,
          },
        ];
      if (how !== 'added')
        entries = entries.map((entry) =>
          isTarget(entry)
            ? {
                ...entry,
                ...(how === 'edited' ? { definition } : { enabled: how === 'switched on' }),
              }
            : entry,
        );
    }
    const more =
      hasAgentChange && (kind === 'tools' || kind === 'policies') ? (fallback?.[kind] ?? []) : [];
    return [
      ...entries,
      ...more.map((entry) => ({ ...entry, key: `fallback ${entry.key}`, enabled: false })),
    ];
  });
}

/** The entries of one kind that differ from the recording, by name, with their definitions before and after.
 * A definition that was edited inside the exported file is noticed too, because it no longer matches its version's fingerprint. */
export function findChangedDefinitions(
  recorded: Library,
  changed: Library,
  kind: DefinitionKind,
): Map<string, Definition[]> {
  const differences = new Map<string, Definition[]>();
  for (const [index, entry] of changed[kind].entries()) {
    const before = recorded[kind][index];
    const isSame = before
      ? before.enabled === entry.enabled && versionOf(kind, entry) === entry.key
      : !entry.enabled;
    if (!isSame)
      differences.set(nameFromVersion(entry.key), [(before ?? entry).definition, entry.definition]);
  }
  return differences;
}
