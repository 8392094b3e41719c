/** Proposes the narrowest rules that allow everything that some good chats did. */
import { SOURCES, type Source } from '../../agent';
import { escapeRegExp } from '../../formats/whole-value';
import { anyOf, breaksSourceRequirement } from '../../policy/metadata-conditions';
import type { Condition, Rule } from '../../policy/policy';
import { listParameters } from '../../tools/parameters';
import type { Tool } from '../../tools/tool';
import { ChatWalk, type SavedChat } from './chat-walk';
import type { StoredSubject } from './stored-subjects';

export interface DraftedRule {
  /** The rule as a sentence. */
  description: string;
  rule: Rule;
}

interface ArgumentUse {
  sources: Set<Source>;
  range?: { min: number; max: number };
}

/** What the chats did. A call that a policy or the user denied is not counted. */
interface Observations {
  /** For each tool, how each of its arguments was used. */
  tools: Map<string, Map<string, ArgumentUse>>;
  /** The methods that were used at each origin. */
  origins: Map<string, Set<string>>;
  agents: Set<string>;
}

/** `tools` supply the parameters that the chats never used. Without a single call in the chats, there are no rules. */
export async function draftPolicies(
  chats: AsyncIterable<SavedChat> | Iterable<SavedChat>,
  tools: readonly Tool[],
): Promise<DraftedRule[]> {
  const seen: Observations = { tools: new Map(), origins: new Map(), agents: new Set() };
  for await (const saved of chats) {
    const walk = new ChatWalk(saved, { withInput: false });
    for (const message of saved.messages)
      for (const stored of walk.visit(message).subjects)
        if (!stored.wasDenied) observe(seen, stored);
  }
  if (seen.tools.size === 0) return [];

  const argumentRules = [...seen.tools].flatMap(([name, uses]) => {
    const { parameters = {} } = tools.find((tool) => tool.name === name) ?? {};
    const unused = listParameters(parameters).filter((parameter) => !uses.has(parameter.name));
    const all = [
      ...uses,
      ...unused.map((one) => [one.name, { sources: new Set<Source>() }] as const),
    ];
    // A path cannot name an argument that has a dot in its name.
    const named = all.filter(([argument]) => !argument.includes('.'));
    return [...draftSources(name, named), ...draftRanges(name, named)];
  });
  return [draftTools(seen), draftHosts(seen), ...draftHandoffs(seen), ...argumentRules];
}

function observe(seen: Observations, { subject, findSources }: StoredSubject): void {
  if (subject.point === 'handoff') seen.agents.add(subject.call.name);
  if (subject.point === 'host_call' && subject.call.name === 'fetch') {
    const { url, method } = subject.call.arguments;
    if (typeof url !== 'string' || typeof method !== 'string' || !URL.canParse(url)) return;
    const { origin } = new URL(url);
    seen.origins.set(origin, (seen.origins.get(origin) ?? new Set<string>()).add(method));
  }
  if (subject.point !== 'tool_call') return;

  const { name, arguments: args } = subject.call;
  const uses = seen.tools.get(name) ?? new Map<string, ArgumentUse>();
  seen.tools.set(name, uses);
  for (const [argument, { from }] of Object.entries(findSources?.(args) ?? {})) {
    const use = uses.get(argument) ?? { sources: new Set<Source>() };
    uses.set(argument, use);
    use.sources.add(from);
    const value = args[argument];
    if (typeof value !== 'number') continue;
    const { min = value, max = value } = use.range ?? {};
    use.range = { min: Math.min(min, value), max: Math.max(max, value) };
  }
}

function draftTools({ tools }: Observations): DraftedRule {
  const names = [...tools.keys()];
  return {
    description: `Deny every tool except ${names.join(', ')}.`,
    rule: {
      id: 'known-tools',
      applies_to: ['tool_call'],
      condition: { field: 'tool_name', not_in: names },
      action: 'deny',
      reason: 'This tool is not on the list.',
    },
  };
}

function draftHosts({ origins }: Observations): DraftedRule {
  const isFetch: Condition = { field: 'function', equals: 'fetch' };
  const known = [...origins].map(([origin, methods]): Condition => ({
    all: [
      { field: 'arguments.url', matches: `^${escapeRegExp(origin)}/` },
      { field: 'arguments.method', matches: `^(${[...methods].join('|')})$` },
    ],
  }));
  const listed = [...origins].map(
    ([origin, methods]) => `${[...methods].join(' and ')} at ${origin}`,
  );
  return {
    description: `Deny every web request${known.length > 0 ? ` except ${listed.join(', ')}` : ''}.`,
    rule: {
      id: 'known-hosts',
      applies_to: ['host_call'],
      condition: known.length > 0 ? { all: [isFetch, { not: anyOf(known) }] } : isFetch,
      action: 'deny',
      reason: 'This request is not on the list.',
    },
  };
}

function draftHandoffs({ agents }: Observations): DraftedRule[] {
  if (agents.size === 0) return [];
  const rule: Rule = {
    id: 'known-handoffs',
    applies_to: ['handoff'],
    condition: { field: 'to_agent', not_in: [...agents] },
    action: 'deny',
    reason: 'This agent is not on the list.',
  };
  return [{ description: `Deny every handoff except to ${[...agents].join(', ')}.`, rule }];
}

type NamedUse = readonly [argument: string, ArgumentUse];

function draftSources(tool: string, uses: NamedUse[]): DraftedRule[] {
  // The user's own words are accepted for any argument.
  const requirements = uses.flatMap(([name, { sources }]) => {
    const accepted = SOURCES.filter((source) => source === 'user' || sources.has(source));
    return accepted.length < SOURCES.length ? { names: [name], accepted } : [];
  });
  if (requirements.length === 0) return [];
  const listed = requirements.map(
    ({ names, accepted }) => `“${names.join()}” from ${accepted.join(' or ')}`,
  );
  const rule: Rule = {
    id: `${tool}-sources`,
    applies_to: ['tool_call'],
    tools: [tool],
    condition: anyOf(requirements.map(breaksSourceRequirement)),
    action: 'ask',
    reason: 'An argument comes from an unusual source.',
  };
  return [{ description: `Ask about ${tool} unless it takes ${listed.join('; ')}.`, rule }];
}

function draftRanges(tool: string, uses: NamedUse[]): DraftedRule[] {
  return uses.flatMap(([name, { range }]): DraftedRule[] => {
    if (!range) return [];
    const { min, max } = range;
    const field = `arguments.${name}`;
    const isAtLeastMin = anyOf([
      { field, equals: min },
      { field, greater_than: min },
    ]);
    const isPresent: Condition = { field, matches: '.' };
    const limits = min === max ? `${min}` : `from ${min} to ${max}`;
    const rule: Rule = {
      id: `${tool}-${name}-range`,
      applies_to: ['tool_call'],
      tools: [tool],
      condition: anyOf([{ field, greater_than: max }, { all: [isPresent, { not: isAtLeastMin }] }]),
      action: 'ask',
      reason: `${name} is usually ${limits}.`,
    };
    return [{ description: `Ask about ${tool} unless “${name}” is ${limits}.`, rule }];
  });
}
