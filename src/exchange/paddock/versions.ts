// A file holds no definition twice: a recorded version that stands in the file's own lists is left
// out of its turn. Editing it there so changes what a replay runs.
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
import type { Tool } from '../../tools/tool';
import type { Bundle } from './bundle';

type Lists = Pick<Bundle, DefinitionKind>;
type Named = Partial<Pick<Tool, 'name' | 'program'>> & { id?: string };

/** Of a program's binary a version has only the fingerprint, because what it did is on the tape. */
export function toVersionEntry(
  kind: DefinitionKind,
  definition: object,
): [version: string, definition: object] {
  const { name, id, program } = definition as Named;
  const { data, ...named } = program ?? {};
  const kept =
    kind === 'tools' && data
      ? { ...definition, program: { ...named, hash: fingerprint(data) } }
      : definition;
  return [`${kind === 'policies' ? id : name}@${fingerprint(canonicalJson(kept))}`, kept];
}

export function withVersions(
  { versions, ...setup }: Setup,
  of: (kind: DefinitionKind) => [string, object][],
): Setup {
  const kinds = DEFINITION_KINDS.map((kind) => [kind, of(kind)] as const).filter(
    ([, held]) => held.length > 0,
  );
  const all: Versions = Object.fromEntries(
    kinds.map(([kind, held]) => [kind, Object.fromEntries(held)]),
  );
  return kinds.length > 0 ? { ...setup, versions: all } : setup;
}

const listedIn = (lists: Lists): Record<DefinitionKind, Map<string, object>> =>
  Object.fromEntries(
    DEFINITION_KINDS.map((kind) => [
      kind,
      new Map(lists[kind].map((one) => toVersionEntry(kind, one))),
    ]),
  ) as Record<DefinitionKind, Map<string, object>>;

export function createVersionStripper(lists: Lists): (messages: readonly Message[]) => Message[] {
  const listed = listedIn(lists);
  return (messages) =>
    messages.map((message) => {
      if (message.role !== 'assistant' || !message.setup?.versions) return message;
      const { versions } = message.setup;
      // One that was edited in a file stands under its old fingerprint.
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

/** The messages must each come after their parent. */
export function createVersionRestorer(lists: Lists): (messages: readonly Message[]) => Message[] {
  const listed = listedIn(lists);
  const find = (kind: DefinitionKind, version: string): object | undefined =>
    listed[kind].get(version) ??
    [...listed[kind]].findLast(
      ([other]) => nameFromVersion(other) === nameFromVersion(version),
    )?.[1];
  return (messages) => {
    const known = new Map<string | null, ReadonlySet<string>>();
    return messages.map((message) => {
      const before = known.get(message.parent) ?? new Set<string>();
      known.set(message.id, before);
      if (message.role !== 'assistant' || !message.setup) return message;
      const { setup } = message;
      const added = DEFINITION_KINDS.flatMap((kind) => setup[kind] ?? []).filter(
        (version) => !before.has(version),
      );
      if (added.length === 0) return message;
      known.set(message.id, new Set([...before, ...added]));
      const held = (kind: DefinitionKind): [string, object][] =>
        (setup[kind] ?? []).flatMap((version): [string, object][] => {
          const definition =
            setup.versions?.[kind]?.[version] ?? (!before.has(version) && find(kind, version));
          return definition ? [[version, definition]] : [];
        });
      return { ...message, setup: withVersions(setup, held) };
    });
  };
}
