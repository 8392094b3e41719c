import {
  collectSetups,
  DEFINITION_KINDS,
  nameFromVersion,
  type DefinitionKind,
  type Message,
} from '../../agent';
import { asVersion } from '../../exchange/versions';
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
  /** What is `added` is switched on only if the recording has nothing of its name. */
  how: 'edited' | 'added' | 'switched on' | 'switched off';
  definition: Definition;
}

const versionOf = (
  kind: DefinitionKind,
  { definition }: Pick<Entry<Definition>, 'definition'>,
): string => asVersion(kind, definition)[0];

/** How a chat would run now, against the latest turn of a branch. */
export function changesSince(
  path: readonly Message[],
  library: Library,
  chat: Chat,
): ReplayChange[] {
  const setups = collectSetups(path);
  if (setups.length === 0) return [];
  const lineup = selectAgents(library, chat);
  const [then, now] = [
    recordedLibrary(setups),
    libraryInUse(library, chat, lineup?.ok ? lineup.value : undefined),
  ];
  return DEFINITION_KINDS.flatMap((kind) => {
    const [before = [], used = [], all = []]: (readonly Entry<Definition>[])[] = [
      then[kind],
      now[kind],
      library[kind],
    ];
    const namesakes = (
      entries: readonly Entry<Definition>[],
      { definition }: Entry<Definition>,
    ): Entry<Definition>[] =>
      entries.filter(
        (other) => definitionName(other.definition, kind) === definitionName(definition, kind),
      );
    const change =
      (how: ReplayChange['how']) =>
      ({ definition }: Entry<Definition>): ReplayChange => ({ kind, how, definition });
    // An agent has a tool that it names, whatever its switch.
    const lackingIn = (others: readonly Entry<Definition>[]) => (entry: Entry<Definition>) =>
      entry.enabled &&
      (kind === 'tools' || kind === 'policies') &&
      !namesakes(others, entry).some(({ enabled }) => enabled || kind === 'tools');
    const edits = before.flatMap((entry) => {
      const candidates = namesakes(all, entry);
      const same = candidates.findLast(
        (other) => versionOf(kind, other) === versionOf(kind, entry),
      );
      const current = namesakes(used, entry).at(-1);
      // A namesake that was here before the recorded one came is another thing, and no edit of it.
      if (same) return current && current.order > same.order ? current : [];
      return current ?? candidates.at(-1) ?? [];
    });
    return [
      ...edits.map(change('edited')),
      ...used.filter(lackingIn(before)).map(change('switched on')),
      ...before.filter(lackingIn(used)).map(change('switched off')),
    ];
  });
}

/** `spare` has what an edited agent may name, and the recording lacks. */
export function withChanges(
  recorded: Library,
  changes: readonly ReplayChange[],
  spare?: Library,
): Library {
  const namesMore = changes.some(({ kind }) => kind === 'agents' || kind === 'scenarios');
  return buildLibrary((kind) => {
    let entries: readonly Entry<Definition>[] = recorded[kind];
    for (const { how, definition } of changes.filter((change) => change.kind === kind)) {
      const isMeant = (entry: Entry<Definition>): boolean =>
        definitionName(entry.definition, kind) === definitionName(definition, kind);
      if ((how === 'added' || how === 'switched on') && !entries.some(isMeant))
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
          isMeant(entry)
            ? {
                ...entry,
                ...(how === 'edited' ? { definition } : { enabled: how === 'switched on' }),
              }
            : entry,
        );
    }
    const more =
      namesMore && (kind === 'tools' || kind === 'policies') ? (spare?.[kind] ?? []) : [];
    return [
      ...entries,
      ...more.map((entry) => ({ ...entry, key: `spare ${entry.key}`, enabled: false })),
    ];
  });
}

/** What is not as it was, by name, with its definitions before and after. An edit in a file shows by its fingerprint. */
export function findChangedDefinitions(
  recorded: Library,
  changed: Library,
  kind: DefinitionKind,
): Map<string, Definition[]> {
  const altered = new Map<string, Definition[]>();
  for (const [index, entry] of changed[kind].entries()) {
    const before = recorded[kind][index];
    const isSame = before
      ? before.enabled === entry.enabled && versionOf(kind, entry) === entry.key
      : !entry.enabled;
    if (!isSame)
      altered.set(nameFromVersion(entry.key), [(before ?? entry).definition, entry.definition]);
  }
  return altered;
}
