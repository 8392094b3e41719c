import type { Policy } from '../../../policy/policy';
import { unusedName } from '../../../workbench/library/library';
import type { App } from '../app';

const EXAMPLE = { id: 'no-delete', action: 'deny', reason: 'Read only' } as const;

/** Adds a policy that is switched on, and gives its key. For a tool, it asks before each call. */
export function createPolicy({ library }: App, tool?: string): string {
  const { id, ...effect } = tool ? ({ id: `ask-before-${tool}`, action: 'ask' } as const) : EXAMPLE;
  const policy: Policy = {
    id: unusedName(library, 'policies', id),
    applies_to: ['tool_call'],
    condition: { field: 'tool_name', equals: tool ?? 'delete_file' },
    ...effect,
  };
  return library.create('policies', policy, true);
}
