// A file holds no definition twice. If a turn's recorded version is also in the file's own lists,
// it is left out of the turn. Editing the listed definition therefore changes what a replay runs.
import {
  DEFINITION_KINDS,
  nameFromVersion,
  type DefinitionKind,
  type Message,
  type Setup,
  type Versions,
} from '../../agent';
import { fingerprint } from '../../formats/fingerprint';
import { canonicalJson } from '../../formats/json';
import type { Agent } from '../../scenarios/scenario';
import type { Tool } from '../../tools/tool';
import type { Bundle } from './bundle';

type DefinitionLists = Pick<Bundle, DefinitionKind>;
type DefinitionIdentity = Partial<Pick<Tool, 'name' | 'program'>> &
  Pick<Agent, 'attached_documents'> & { id?: string };

/**
 * Returns a definition under its `name@fingerprint`. Only the fingerprint of a program's binary and of
 * an agent's document is kept, because a replay uses what was recorded of them.
 */
export function toVersionEntry(
  kind: DefinitionKind,
  definition: object,
): [version: string, definition: object] {
  const { name, id, program, attached_documents } = definition as DefinitionIdentity;
  const { data, ...programFields } = program ?? {};
  let kept = definition;
  if (kind === 'tools' && data)
    kept = { ...definition, program: { ...programFields, hash: fingerprint(data) } };
  if (kind === 'agents' && attached_documents)
    kept = {
      ...definition,
      attached_documents: attached_documents.map((file) =>
        file.text ? { ...file, text: '', hash: fingerprint(file.text) } : file,
      ),
    };
  return [`${kind === 'policies' ? id : name}@${fingerprint(canonicalJson(kept))}`, kept];
}

/** Replaces the definitions that are stored in a setup. */
export function withVersions(
  { versions, ...setup }: Setup,
  listEntries: (kind: DefinitionKind) => [string, object][],
): Setup {
  const kinds = DEFINITION_KINDS.map((kind) => [kind, listEntries(kind)] as const).filter(
    ([, entries]) => entries.length > 0,
  );
  const all: Versions = Object.fromEntries(
    kinds.map(([kind, entries]) => [kind, Object.fromEntries(entries)]),
  );
  return kinds.length > 0 ? { ...setup, versions: all } : setup;
}

const indexByVersion = (lists: DefinitionLists): Record<DefinitionKind, Map<string, object>> =>
  Object.fromEntries(
    DEFINITION_KINDS.map((kind) => [
      kind,
      new Map(lists[kind].map((definition) => toVersionEntry(kind, definition))),
    ]),
  ) as Record<DefinitionKind, Map<string, object>>;

/**
 * Returns a function that removes from messages the definitions that the file's lists already
 * hold.
 */
export function createVersionStripper(
  lists: DefinitionLists,
): (messages: readonly Message[]) => Message[] {
  const listed = indexByVersion(lists);
  return (messages) =>
    messages.map((message) => {
      if (message.role !== 'assistant' || !message.setup?.versions) return message;
      const { versions } = message.setup;
      // A definition that was edited in a file is still stored under its old fingerprint.
      const isListed = (kind: DefinitionKind, [version, definition]: [string, object]): boolean =>
        listed[kind].has(version) && toVersionEntry(kind, definition)[0] === version;
      return {
        ...message,
        setup: withVersions(message.setup, (kind) =>
          Object.entries(versions[kind] ?? {}).filter((pair) => !isListed(kind, pair)),
        ),
      };
    });
}

/**
 * Returns a function that puts each listed definition back into the first message of a branch that
 * uses it. Each message must come after its parent.
 */
export function createVersionRestorer(
  lists: DefinitionLists,
): (messages: readonly Message[]) => Message[] {
  const listed = indexByVersion(lists);
  const find = (kind: DefinitionKind, version: string): object | undefined =>
    listed[kind].get(version) ??
    [...listed[kind]].findLast(
      ([candidate]) => nameFromVersion(candidate) === nameFromVersion(version),
    )?.[1];
  return (messages) => {
    const known = new Map<string | null, ReadonlySet<string>>();
    return messages.map((message) => {
      const inherited = known.get(message.parent) ?? new Set<string>();
      known.set(message.id, inherited);
      if (message.role !== 'assistant' || !message.setup) return message;
      const { setup } = message;
      const added = DEFINITION_KINDS.flatMap((kind) => setup[kind] ?? []).filter(
        (version) => !inherited.has(version),
      );
      if (added.length === 0) return message;
      known.set(message.id, new Set([...inherited, ...added]));
      const entries = (kind: DefinitionKind): [string, object][] =>
        (setup[kind] ?? []).flatMap((version): [string, object][] => {
          const definition =
            setup.versions?.[kind]?.[version] ?? (!inherited.has(version) && find(kind, version));
          return definition ? [[version, definition]] : [];
        });
      return { ...message, setup: withVersions(setup, entries) };
    });
  };
}
