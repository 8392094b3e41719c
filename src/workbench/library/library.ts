import { DEFINITION_KINDS } from '../../agent';
import type { JsonObject } from '../../formats/json';
import type { Policy } from '../../policy/policy';
import type { Agent, Scenario } from '../../scenarios/scenario';
import type { Tool } from '../../tools/tool';
import type { Version } from '../../tools/versions';
import type { Chat } from './chat';

/** A tool, policy, agent or scenario as this browser keeps it. Only the definition is ever exported. */
export interface Entry<T extends Definition> {
  /** Stays the same when the name changes. */
  key: string;
  /** A tool is on for new chats; a policy is on for every chat that makes no exception; an agent or a scenario can be chosen. */
  enabled: boolean;
  order: number;
  definition: T;
  /** What was typed into an editor, by field, and is not valid yet. */
  draft?: Record<string, string>;
  /** The unknown fields of the file that it came in. */
  origin?: JsonObject;
}

/** What only this browser knows of a tool. No file can set its grants or its server. */
export interface ToolEntry extends Entry<Tool> {
  grants?: string[];
  /** Newest first. */
  versions?: Version[];
  /** The address of its MCP server, and its name there. */
  mcp?: { address: string; name: string };
}

export type Definition = Tool | Policy | Agent | Scenario;

/** Each list is in order. Names may repeat, so that an import never overwrites or renames. */
export interface Library {
  tools: readonly ToolEntry[];
  policies: readonly Entry<Policy>[];
  agents: readonly Entry<Agent>[];
  scenarios: readonly Entry<Scenario>[];
}

export const NOUNS = { tools: 'tool', policies: 'policy', agents: 'agent', scenarios: 'scenario' };

/** A library made kind by kind. `make` must give entries of the kind that it is asked for. */
export function buildLibrary(make: (kind: keyof Library) => readonly Entry<Definition>[]): Library {
  return Object.fromEntries(
    DEFINITION_KINDS.map((kind) => [kind, make(kind)]),
  ) as unknown as Library;
}

export type ChatSwitches = Pick<Chat, 'tools' | 'policies'>;

export function definitionName(definition: Definition, kind: keyof Library): string {
  return kind === 'policies' ? (definition as Policy).id : (definition as Tool).name;
}

/** The tools that a chat offers. A model tells them by name, so of namesakes the newest counts. */
export function enabledTools({ tools }: Library, chat: ChatSwitches): ToolEntry[] {
  const on = tools.filter(({ key, enabled }) => chat.tools?.includes(key) ?? enabled);
  return [...new Map(on.map((entry) => [entry.definition.name, entry])).values()];
}

export function enabledPolicies({ policies }: Library, chat: ChatSwitches): Entry<Policy>[] {
  return policies.filter(({ key, enabled }) => chat.policies?.[key] ?? enabled);
}

/** A chat's switches after one is flipped. A tool that comes on takes the place of its namesake. */
export function switchInChat(
  library: Library,
  chat: ChatSwitches,
  key: string,
  on: boolean,
): ChatSwitches {
  const tool = library.tools.find((entry) => entry.key === key);
  if (!tool) return { policies: { ...chat.policies, [key]: on } };
  const others = enabledTools(library, chat).filter(
    ({ definition }) => definition.name !== tool.definition.name,
  );
  return { tools: [...others, ...(on ? [tool] : [])].map((entry) => entry.key) };
}

/** The entries that change when one is switched in the library. */
export function switchInLibrary<T extends Definition>(
  entries: readonly Entry<T>[],
  kind: keyof Library,
  entry: Entry<T>,
  enabled: boolean,
): Entry<T>[] {
  // Policies of one name do not get in each other's way, and none is ever switched off unasked.
  const rivals = entries.filter(
    (other) =>
      enabled &&
      kind !== 'policies' &&
      other.enabled &&
      other.key !== entry.key &&
      definitionName(other.definition, kind) === definitionName(entry.definition, kind),
  );
  return [...rivals.map((rival) => ({ ...rival, enabled: false })), { ...entry, enabled }];
}

export function nextOrder(entries: readonly Entry<Definition>[]): number {
  return (entries.at(-1)?.order ?? 0) + 1;
}

/** `stem`, with a number if that is taken. */
export function unusedName(library: Library, kind: keyof Library, stem: string): string {
  const taken = new Set(library[kind].map(({ definition }) => definitionName(definition, kind)));
  let name = stem;
  for (let number = 2; taken.has(name); number++)
    name = `${stem.slice(0, 60)}${kind === 'tools' ? '_' : '-'}${number}`;
  return name;
}

/** Keeps what was typed into a field and is not valid, or with `undefined` forgets it. */
export function withDraft<E extends Entry<Definition>>(
  entry: E,
  field: string,
  typed: string | undefined,
): E {
  const fields = Object.entries({ ...entry.draft, [field]: typed }).filter(
    (pair): pair is [string, string] => pair[1] !== undefined,
  );
  return { ...entry, draft: fields.length > 0 ? Object.fromEntries(fields) : undefined };
}

/** The entries whose order changes when one trades places with its neighbour. */
export function swapWithNeighbour<E extends Entry<Definition>>(
  entries: readonly E[],
  { key }: E,
  by: 1 | -1,
): E[] {
  const from = entries.findIndex((entry) => entry.key === key);
  const [entry, other] = [entries[from], entries[from + by]];
  if (!entry || !other) return [];
  // All are numbered anew, because two tabs can give the same number.
  const swapped = entries.with(from, other).with(from + by, entry);
  return swapped.flatMap((one, order) => (one.order === order ? [] : { ...one, order }));
}
