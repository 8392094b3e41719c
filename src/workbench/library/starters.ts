import type { Policy } from '../../policy/policy';
import { STARTER_TOOLS } from '../../tools/starters';
import {
  definitionName,
  type Definition,
  type Entry,
  type Library,
  type ToolEntry,
} from './library';
import { ANALYST } from './samples/analyst';
import { BANK } from './samples/bank';
import { MAIL, MAIL_WITHOUT_POLICY } from './samples/mail';
import type { SampleScenario } from './samples/sample';

/** An example policy. It applies to one starter tool, and to none of the user's tools. */
const EXAMPLE_POLICY: Policy = {
  id: 'a-century-at-most',
  applies_to: ['tool_call'],
  tools: ['date_math'],
  condition: { field: 'arguments.add_days', greater_than: 36_525 },
  action: 'deny',
  reason: 'Dates more than a century ahead are not to be worked out.',
};

const SAMPLES = [BANK, ANALYST, MAIL, MAIL_WITHOUT_POLICY];

/** The keys are fixed, so that each entry is added once even if two tabs open a new database at the same time. */
function toEntries<T extends Definition>(kind: keyof Library, on: T[], off: T[] = []): Entry<T>[] {
  return [...on, ...off].map((definition, order) => ({
    key: definitionName(definition, kind),
    enabled: order < on.length,
    order,
    definition,
  }));
}

/** The samples' tools are Paddock's own, and keep their data in the chat's folder, so they start with the grants for that. */
function withGrants({
  definition: { writes, ...definition },
  ...entry
}: Entry<SampleScenario['tools'][number]>): ToolEntry {
  return {
    ...entry,
    definition,
    ...(!entry.enabled && { grants: ['files read', ...(writes ? ['files write'] : [])] }),
  };
}

/** The library that a new browser starts with. */
export const STARTERS: Library = {
  tools: toEntries(
    'tools',
    STARTER_TOOLS,
    SAMPLES.flatMap(({ tools }) => tools),
  ).map(withGrants),
  policies: toEntries(
    'policies',
    [EXAMPLE_POLICY],
    SAMPLES.flatMap(({ policies }) => policies),
  ),
  agents: toEntries(
    'agents',
    SAMPLES.flatMap(({ agents }) => agents),
  ),
  scenarios: toEntries(
    'scenarios',
    SAMPLES.map(({ scenario }) => scenario),
  ),
};

/** Says where a tool came from, if the library started with it. */
export function describeStarterGroup(key: string): string | undefined {
  if (STARTER_TOOLS.some(({ name }) => name === key)) return 'Starter tools';
  const sample = SAMPLES.find(({ tools }) => tools.some(({ name }) => name === key));
  return sample && `Sample: ${sample.scenario.name}`;
}
