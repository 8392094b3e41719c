/**
 * Where the value of an argument can come from, from the most trusted to the least. `model` means
 * that the value stands nowhere, so the model or a tool's code must have made it up.
 */
export const SOURCES = ['user', 'system', 'tool', 'outside', 'model'] as const;
export type Source = (typeof SOURCES)[number];

/** Where one argument came from. It never holds the value, which a policy may redact. */
export interface ArgumentSource {
  from: Source;
  /** The id of the message in which the value stands. */
  message?: string;
  /** The user typed the value while approving the call. */
  edited?: true;
  /** Only with `model`: the id of a message whose outside content has an item or an address that is inside the value. */
  outsidePart?: string;
}

/** By the names of a call's arguments. */
export type ArgumentSources = Record<string, ArgumentSource>;

/** The source of the values in a result that does not count as a local tool's. */
export type ResultSource = Extract<Source, 'outside' | 'model'>;

export function isTrusted(source: Source | undefined): boolean {
  return source === 'user' || source === 'system' || source === 'tool';
}
