import type { Settings } from './settings';

export const DEFINITION_KINDS = ['tools', 'policies', 'agents', 'scenarios'] as const;
export type DefinitionKind = (typeof DEFINITION_KINDS)[number];

/** Definitions by version. A version is a name and a fingerprint, as in `add@0k3f9a1c7m2p4q`. */
export type Versions = Partial<Record<DefinitionKind, Record<string, object>>>;

/**
 * The tools, policies, agents and settings that a turn ran with, kept so that the turn can be
 * replayed after they have been edited. Each list holds versions, in order.
 */
export interface Setup extends Partial<Record<DefinitionKind, string[]>> {
  /** The versions that were switched off in the chat, and were used only because an agent names them. */
  off?: string[];
  /** Absent if the settings are the same as in the previous turn. */
  settings?: Settings;
  /** The id of the last message that had been imported, and not written in this browser. */
  importedThrough?: string;
  /** The definitions of the versions that no earlier turn on the branch has stored. */
  versions?: Versions;
}

export function nameFromVersion(version: string): string {
  return version.slice(0, version.lastIndexOf('@'));
}

/** The definitions of one kind that the setups hold between them, by version. */
export function collectVersions(
  setups: readonly Setup[],
  kind: DefinitionKind,
): Map<string, object> {
  return new Map(setups.flatMap(({ versions }) => Object.entries(versions?.[kind] ?? {})));
}
