import {
  collectSetups,
  collectVersions,
  DEFINITION_KINDS,
  nameFromVersion,
  type Message,
  type Settings,
  type Setup,
} from '../../agent';
import { toVersionEntry, withVersions } from '../../exchange/paddock/versions';
import { canonicalJson } from '../../formats/json';
import { libraryForAgents, type AgentSelection } from './agents';
import type { Chat } from './chat';
import {
  buildLibrary,
  enabledPolicies,
  enabledTools,
  type ChatSwitches,
  type Definition,
  type Entry,
  type Library,
} from './library';

/** The part of the library that a chat's next turn would use. An entry is marked as disabled if it is used only because an agent names it. */
export function libraryInUse(
  library: Library,
  chat: ChatSwitches,
  selection: AgentSelection | undefined,
): Library {
  const named = selection && libraryForAgents(library, chat, selection);
  const on = new Set<Entry<Definition>>([
    ...enabledTools(library, chat).filter((entry) => named?.tools.includes(entry) ?? true),
    ...enabledPolicies(library, chat),
    ...(named?.agents ?? []),
    ...(named?.scenarios ?? []),
  ]);
  return buildLibrary((kind) => {
    const all: readonly Entry<Definition>[] = library[kind];
    const ofAgents: readonly Entry<Definition>[] = named?.[kind] ?? [];
    return all
      .filter((entry) => on.has(entry) || ofAgents.includes(entry))
      .map((entry) => ({ ...entry, enabled: on.has(entry) }));
  });
}

/** The setup to store on the first step of the turn that follows `history`. */
export function recordSetup(
  library: Library,
  chat: ChatSwitches & Pick<Chat, 'settings'>,
  selection: AgentSelection | undefined,
  history: readonly Message[],
): Setup {
  const used = libraryInUse(library, chat, selection);
  const versioned = buildLibrary((kind) =>
    used[kind].map((entry) => {
      const [key, definition] = toVersionEntry(kind, entry.definition);
      return { ...entry, key, definition: definition as Definition };
    }),
  );
  const earlier = collectSetups(history);
  const lists = DEFINITION_KINDS.filter((kind) => versioned[kind].length > 0).map(
    (kind) => [kind, versioned[kind].map(({ key }) => key)] as const,
  );
  const off = DEFINITION_KINDS.flatMap((kind) =>
    versioned[kind].flatMap(({ key, enabled }) => (enabled ? [] : key)),
  );
  const hasSameSettings = canonicalJson(recordedSettings(earlier)) === canonicalJson(chat.settings);
  const setup = {
    ...Object.fromEntries(lists),
    ...(off.length > 0 && { off }),
    ...(!hasSameSettings && { settings: chat.settings }),
  };
  return withVersions(setup, (kind) => {
    const known = collectVersions(earlier, kind);
    return versioned[kind].flatMap(({ key, definition }): [string, object][] =>
      known.has(key) ? [] : [[key, definition]],
    );
  });
}

/** The settings of a branch's last turn. */
export const recordedSettings = (setups: readonly Setup[]): Settings =>
  setups.findLast(({ settings }) => settings)?.settings ?? {};

/** Rebuilds the library of a branch's last turn from the branch's setups. Each entry's key is its version. Throws if a definition is missing. */
export function recordedLibrary(setups: readonly Setup[]): Library {
  const setup = setups.at(-1);
  return buildLibrary((kind) => {
    const versions = collectVersions(setups, kind);
    return (setup?.[kind] ?? []).map((key, order) => {
      const definition = versions.get(key) as Definition | undefined;
      if (!definition)
        throw new Error(
          `The recording ran with ${nameFromVersion(key)}, but does not contain its definition.`,
        );
      return { key, order, definition, enabled: !setup?.off?.includes(key) };
    });
  });
}
