import { canonicalJson } from '../../agent/json';
import type { Message } from '../../agent/message';
import type { Settings } from '../../agent/settings';
import { KINDS, nameIn, setupsIn, versionsIn, type Setup } from '../../agent/setup';
import { asVersion, withVersions } from '../../exchange/versions';
import type { Chat } from '../chat';
import {
  libraryOf,
  policiesOn,
  toolsOn,
  type Definition,
  type Entry,
  type Library,
  type Switches,
} from '../library';
import { libraryFor, type Lineup } from '../lineup';

/** All that a turn of a chat would use. An entry is enabled unless only an agent names it. */
export function inUse(library: Library, chat: Switches, lineup: Lineup | undefined): Library {
  const named = lineup && libraryFor(library, chat, lineup);
  const on = new Set<Entry<Definition>>([
    ...toolsOn(library, chat).filter((entry) => named?.tools.includes(entry) ?? true),
    ...policiesOn(library, chat),
    ...(named?.agents ?? []),
    ...(named?.scenarios ?? []),
  ]);
  return libraryOf((kind) => {
    const [all, ofAgents = []]: (readonly Entry<Definition>[] | undefined)[] = [
      library[kind],
      named?.[kind],
    ];
    return (all ?? [])
      .filter((entry) => on.has(entry) || ofAgents.includes(entry))
      .map((entry) => ({ ...entry, enabled: on.has(entry) }));
  });
}

/** What to keep on the first step of a turn after `history`. */
export function setupOf(
  library: Library,
  chat: Switches & Pick<Chat, 'settings'>,
  lineup: Lineup | undefined,
  history: readonly Message[],
): Setup {
  const used = inUse(library, chat, lineup);
  const keyed = libraryOf((kind) =>
    used[kind].map((entry) => {
      const [key, definition] = asVersion(kind, entry.definition);
      return { ...entry, key, definition: definition as Definition };
    }),
  );
  const earlier = setupsIn(history);
  const lists = KINDS.filter((kind) => keyed[kind].length > 0).map(
    (kind) => [kind, keyed[kind].map(({ key }) => key)] as const,
  );
  const off = KINDS.flatMap((kind) =>
    keyed[kind].flatMap(({ key, enabled }) => (enabled ? [] : key)),
  );
  const isAsBefore = canonicalJson(settingsIn(earlier)) === canonicalJson(chat.settings);
  const setup = {
    ...Object.fromEntries(lists),
    ...(off.length > 0 && { off }),
    ...(!isAsBefore && { settings: chat.settings }),
  };
  return withVersions(setup, (kind) => {
    const known = versionsIn(earlier, kind);
    return keyed[kind].flatMap(({ key, definition }): [string, object][] =>
      known.has(key) ? [] : [[key, definition]],
    );
  });
}

export const settingsIn = (setups: readonly Setup[]): Settings =>
  setups.findLast(({ settings }) => settings)?.settings ?? {};

/** The library that the last of a branch's setups stands for. Its keys are the versions. It throws if one is missing. */
export function libraryIn(setups: readonly Setup[]): Library {
  const setup = setups.at(-1);
  return libraryOf((kind) => {
    const versions = versionsIn(setups, kind);
    return (setup?.[kind] ?? []).map((key, order) => {
      const definition = versions.get(key) as Definition | undefined;
      if (!definition)
        throw new Error(`The recording ran with ${nameIn(key)}, which it does not hold.`);
      return { key, order, definition, enabled: !setup?.off?.includes(key) };
    });
  });
}
