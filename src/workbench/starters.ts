import type { Policy } from '../policy/policy';
import { STARTER_TOOLS } from '../tools/starters';
import { nameOf, type Definition, type Entry, type Library } from './library';

/** An example to read and to see at work. It concerns one starter tool, and none of the user's. */
const EXAMPLE_POLICY: Policy = {
  id: 'a-century-at-most',
  applies_to: ['tool_call'],
  tools: ['date_math'],
  condition: { field: 'arguments.add_days', greater_than: 36_525 },
  action: 'deny',
  reason: 'Dates more than a century ahead are not to be worked out.',
};

/** The keys are fixed, so that two tabs that both start first add each entry once. */
function entriesOf<T extends Definition>(kind: keyof Library, definitions: T[]): Entry<T>[] {
  return definitions.map((definition, order) => ({
    key: nameOf(definition, kind),
    enabled: true,
    order,
    definition,
  }));
}

export const STARTERS: Library = {
  tools: entriesOf('tools', STARTER_TOOLS),
  policies: entriesOf('policies', [EXAMPLE_POLICY]),
};
