import { DEFINITION_KINDS } from '../../agent';
import type { JsonObject } from '../../formats/json';
import type { Policy } from '../../policy/policy';
import type { Agent, Scenario } from '../../scenarios/scenario';
import type { Tool } from '../../tools/tool';
import type { ToolVersion } from '../../tools/versions';
import type { Chat } from './chat';

/** A tool, policy, agent or scenario as this browser stores it. Only the definition is ever exported. */
export interface Entry<T extends Definition> {
  /** Stays the same when the name changes. */
  key: string;
  /** An enabled tool is on in new chats. An enabled policy is on in every chat that has not switched it off. An enabled agent or scenario can be chosen. */
  enabled: boolean;
  order: number;
  definition: T;
  /** Text that was typed into the editor and is not valid yet, by field. */
  draft?: Record<string, string>;
  /** The unknown top-level fields of the file that the entry was imported from. */
  origin?: JsonObject;
  /** The entry follows a file of `paddock serve --with`. `version` is the fingerprint of the definition that the file last gave. */
  watched?: { folder: string; name: string; version: string };
}

/** A tool's entry. An imported file cannot set its grants or its server. */
export interface ToolEntry extends Entry<Tool> {
  grants?: string[];
  /** Earlier versions of the tool, newest first. */
  versions?: ToolVersion[];
  /** The address of the tool's MCP server, and the tool's name on that server. */
  mcp?: { address: string; name: string };
}

export type Definition = Tool | Policy | Agent | Scenario;

/** The user's tools, policies, agents and scenarios, each list in order. Names may repeat, so that an import never has to overwrite or rename an entry. */
export interface Library {
  tools: readonly ToolEntry[];
  policies: readonly Entry<Policy>[];
  agents: readonly Entry<Agent>[];
  scenarios: readonly Entry<Scenario>[];
}

export const NOUNS = { tools: 'tool', policies: 'policy', agents: 'agent', scenarios: 'scenario' };

/** Builds a library one kind at a time. `make` must return entries of the kind that it is given. */
export function buildLibrary(make: (kind: keyof Library) => readonly Entry<Definition>[]): Library {
  return Object.fromEntries(
    DEFINITION_KINDS.map((kind) => [kind, make(kind)]),
  ) as unknown as Library;
}

export type ChatSwitches = Pick<Chat, 'tools' | 'policies'>;

export function definitionName(definition: Definition, kind: keyof Library): string {
  return kind === 'policies' ? (definition as Policy).id : (definition as Tool).name;
}

/** The tools that a chat offers. A model calls tools by name, so if several share a name, only the last in the list is offered. */
export function enabledTools({ tools }: Library, chat: ChatSwitches): ToolEntry[] {
  const on = tools.filter(({ key, enabled }) => chat.tools?.includes(key) ?? enabled);
  return [...new Map(on.map((entry) => [entry.definition.name, entry])).values()];
}

export function enabledPolicies({ policies }: Library, chat: ChatSwitches): Entry<Policy>[] {
  return policies.filter(({ key, enabled }) => chat.policies?.[key] ?? enabled);
}

/** The change to merge into a chat when some tools, or some policies, are switched. Switching a tool on switches off any other tool with its name. */
export function switchInChat(
  library: Library,
  chat: ChatSwitches,
  keys: readonly string[],
  on: boolean,
): ChatSwitches {
  const tools = library.tools.filter(({ key }) => keys.includes(key));
  if (tools.length === 0)
    return { policies: { ...chat.policies, ...Object.fromEntries(keys.map((key) => [key, on])) } };
  const names = new Set(tools.map(({ definition }) => definition.name));
  const others = enabledTools(library, chat).filter(({ key, definition }) =>
    on ? !names.has(definition.name) : !keys.includes(key),
  );
  return { tools: [...others, ...(on ? tools : [])].map(({ key }) => key) };
}

/** The entries that change when one is switched in the library: that entry, and any other enabled entry with its name. */
export function switchInLibrary<T extends Definition>(
  entries: readonly Entry<T>[],
  kind: keyof Library,
  entry: Entry<T>,
  enabled: boolean,
): Entry<T>[] {
  // Policies with the same id can all be on, and only the user ever switches a policy off.
  const conflicting = entries.filter(
    (other) =>
      enabled &&
      kind !== 'policies' &&
      other.enabled &&
      other.key !== entry.key &&
      definitionName(other.definition, kind) === definitionName(entry.definition, kind),
  );
  return [...conflicting.map((other) => ({ ...other, enabled: false })), { ...entry, enabled }];
}

export function nextOrder(entries: readonly Entry<Definition>[]): number {
  return (entries.at(-1)?.order ?? 0) + 1;
}

/** Returns `stem`, with a number added if that name is taken. */
export function unusedName(library: Library, kind: keyof Library, stem: string): string {
  const taken = new Set(library[kind].map(({ definition }) => definitionName(definition, kind)));
  let name = stem;
  for (let number = 2; taken.has(name); number++)
    name = `${stem.slice(0, 60)}${kind === 'tools' ? '_' : '-'}${number}`;
  return name;
}

/** Stores invalid text that was typed into a field. `undefined` removes the stored text. */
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
  const entry = entries[from];
  const other = entries[from + by];
  if (!entry || !other) return [];
  // Every entry is renumbered, because two tabs may have given two entries the same number.
  const swapped = entries.with(from, other).with(from + by, entry);
  return swapped.flatMap((moved, order) => (moved.order === order ? [] : { ...moved, order }));
}
