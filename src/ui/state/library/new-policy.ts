import type { Policy } from '../../../policy/policy';
import { unusedName } from '../../../workbench/library/library';
import type { LibraryState } from './library.svelte';

const EXAMPLE = { id: 'no-delete', action: 'deny', reason: 'Read only' } as const;

/**
 * Adds an enabled example policy, and returns its key. Given a tool, the policy asks before each
 * call of that tool.
 */
export function createPolicy(library: LibraryState, tool?: string): string {
  const { id, ...effect } = tool ? ({ id: `ask-before-${tool}`, action: 'ask' } as const) : EXAMPLE;
  const policy: Policy = {
    id: unusedName(library, 'policies', id),
    applies_to: ['tool_call'],
    condition: { field: 'tool_name', equals: tool ?? 'delete_file' },
    ...effect,
  };
  return library.create('policies', policy, true);
}
