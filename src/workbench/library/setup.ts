import {
  collectSetups,
  collectVersions,
  DEFINITION_KINDS,
  nameFromVersion,
  type Message,
  type Settings,
  type Setup,
} from '../../agent';
import { asVersion, withVersions } from '../../exchange/versions';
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

/** All that a turn of a chat would use. An entry is enabled unless only an agent names it. */
export function libraryInUse(
  library: Library,
  chat: ChatSwitches,
  lineup: AgentSelection | undefined,
): Library {
  const named = lineup && libraryForAgents(library, chat, lineup);
  const on = new Set<Entry<Definition>>([
    ...enabledTools(library, chat).filter((entry) => named?.tools.includes(entry) ?? true),
    ...enabledPolicies(library, chat),
    ...(named?.agents ?? []),
    ...(named?.scenarios ?? []),
  ]);
  return buildLibrary((kind) => {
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
export function recordSetup(
  library: Library,
  chat: ChatSwitches & Pick<Chat, 'settings'>,
  lineup: AgentSelection | undefined,
  history: readonly Message[],
): Setup {
  const used = libraryInUse(library, chat, lineup);
  const keyed = buildLibrary((kind) =>
    used[kind].map((entry) => {
      const [key, definition] = asVersion(kind, entry.definition);
      return { ...entry, key, definition: definition as Definition };
    }),
  );
  const earlier = collectSetups(history);
  const lists = DEFINITION_KINDS.filter((kind) => keyed[kind].length > 0).map(
    (kind) => [kind, keyed[kind].map(({ key }) => key)] as const,
  );
  const off = DEFINITION_KINDS.flatMap((kind) =>
    keyed[kind].flatMap(({ key, enabled }) => (enabled ? [] : key)),
  );
  const isAsBefore = canonicalJson(recordedSettings(earlier)) === canonicalJson(chat.settings);
  const setup = {
    ...Object.fromEntries(lists),
    ...(off.length > 0 && { off }),
    ...(!isAsBefore && { settings: chat.settings }),
  };
  return withVersions(setup, (kind) => {
    const known = collectVersions(earlier, kind);
    return keyed[kind].flatMap(({ key, definition }): [string, object][] =>
      known.has(key) ? [] : [[key, definition]],
    );
  });
}

export const recordedSettings = (setups: readonly Setup[]): Settings =>
  setups.findLast(({ settings }) => settings)?.settings ?? {};

/** The library that the last of a branch's setups stands for. Its keys are the versions. It throws if one is missing. */
export function recordedLibrary(setups: readonly Setup[]): Library {
  const setup = setups.at(-1);
  return buildLibrary((kind) => {
    const versions = collectVersions(setups, kind);
    return (setup?.[kind] ?? []).map((key, order) => {
      const definition = versions.get(key) as Definition | undefined;
      if (!definition)
        throw new Error(`The recording ran with ${nameFromVersion(key)}, which it does not hold.`);
      return { key, order, definition, enabled: !setup?.off?.includes(key) };
    });
  });
}
