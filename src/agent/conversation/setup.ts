import type { Message } from './message';
import type { Settings } from './settings';

export const DEFINITION_KINDS = ['tools', 'policies', 'agents', 'scenarios'] as const;
export type DefinitionKind = (typeof DEFINITION_KINDS)[number];

/** Definitions, by their name and a fingerprint, as in `add@0k3f9a1c7m2p4q`. */
export type Versions = Partial<Record<DefinitionKind, Record<string, object>>>;

/** What a turn ran with. Each list names versions, in order. */
export interface Setup extends Partial<Record<DefinitionKind, string[]>> {
  /** Those that were not on in the chat, and that only agents named. */
  off?: string[];
  /** Absent if they are as at the turn before. */
  settings?: Settings;
  /** Those that no earlier turn of the branch holds. */
  versions?: Versions;
}

export const collectSetups = (path: readonly Message[]): Setup[] =>
  path.flatMap((message) => (message.role === 'assistant' && message.setup) || []);

export const nameFromVersion = (version: string): string =>
  version.slice(0, version.lastIndexOf('@'));

export function collectVersions(
  setups: readonly Setup[],
  kind: DefinitionKind,
): Map<string, object> {
  return new Map(setups.flatMap(({ versions }) => Object.entries(versions?.[kind] ?? {})));
}
