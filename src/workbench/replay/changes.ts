import type { Message } from '../../agent/message';
import { KINDS, nameIn, setupsIn, type Kind } from '../../agent/setup';
import { asVersion } from '../../exchange/versions';
import type { Chat } from '../chat';
import { libraryOf, nameOf, type Definition, type Entry, type Library } from '../library';
import { lineupOf } from '../lineup';
import { inUse, libraryIn } from './setup';

/** One way in which a replay is to differ from the recording. */
export interface Change {
  kind: Kind;
  /** What is `added` is switched on only if the recording has nothing of its name. */
  how: 'edited' | 'added' | 'switched on' | 'switched off';
  definition: Definition;
}

const versionOf = (kind: Kind, { definition }: Pick<Entry<Definition>, 'definition'>): string =>
  asVersion(kind, definition)[0];

/** How a chat would run now, against the latest turn of a branch. */
export function changesSince(path: readonly Message[], library: Library, chat: Chat): Change[] {
  const setups = setupsIn(path);
  if (setups.length === 0) return [];
  const lineup = lineupOf(library, chat);
  const [then, now] = [
    libraryIn(setups),
    inUse(library, chat, lineup?.ok ? lineup.value : undefined),
  ];
  return KINDS.flatMap((kind) => {
    const [before = [], used = [], all = []]: (readonly Entry<Definition>[])[] = [
      then[kind],
      now[kind],
      library[kind],
    ];
    const namesakes = (
      entries: readonly Entry<Definition>[],
      { definition }: Entry<Definition>,
    ): Entry<Definition>[] =>
      entries.filter((other) => nameOf(other.definition, kind) === nameOf(definition, kind));
    const change =
      (how: Change['how']) =>
      ({ definition }: Entry<Definition>): Change => ({ kind, how, definition });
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
  changes: readonly Change[],
  spare?: Library,
): Library {
  const namesMore = changes.some(({ kind }) => kind === 'agents' || kind === 'scenarios');
  return libraryOf((kind) => {
    let entries: readonly Entry<Definition>[] = recorded[kind];
    for (const { how, definition } of changes.filter((change) => change.kind === kind)) {
      const isMeant = (entry: Entry<Definition>): boolean =>
        nameOf(entry.definition, kind) === nameOf(definition, kind);
      if ((how === 'added' || how === 'switched on') && !entries.some(isMeant))
        entries = [
          ...entries,
          { key: `${nameOf(definition, kind)}@`, order: entries.length, enabled: true, definition },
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
export function alteredIn(
  recorded: Library,
  changed: Library,
  kind: Kind,
): Map<string, Definition[]> {
  const altered = new Map<string, Definition[]>();
  for (const [index, entry] of changed[kind].entries()) {
    const before = recorded[kind][index];
    const isSame = before
      ? before.enabled === entry.enabled && versionOf(kind, entry) === entry.key
      : !entry.enabled;
    if (!isSame) altered.set(nameIn(entry.key), [(before ?? entry).definition, entry.definition]);
  }
  return altered;
}
