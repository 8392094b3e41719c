import type { Session } from '../../state/chat/session.svelte';

export interface SwitchListProps {
  session: Session;
  /** The keys of the entries that are on in the chat. */
  enabledKeys: readonly string[];
  close: () => void;
}

/** Puts the enabled entries first, and otherwise keeps the order. */
export function sortEnabledFirst<T extends { key: string }>(
  entries: readonly T[],
  enabledKeys: readonly string[],
): T[] {
  return [
    ...entries.filter(({ key }) => enabledKeys.includes(key)),
    ...entries.filter(({ key }) => !enabledKeys.includes(key)),
  ];
}
