/** Builds the usual conditions on `metadata`, and recognises them again so that the form can show them in words. */
import { SOURCES, type Source } from '../agent';
import { canonicalJson } from '../formats/json';
import { listFieldTests, type Condition } from './policy';

export const SOURCES_PATH = 'metadata.sources.';
const SUCCEEDED_PATH = 'metadata.tools_succeeded.*';

export interface SourceRequirement {
  /** The names of arguments. `*` stands for every argument. */
  names: string[];
  accepted: Source[];
}

export function anyOf(conditions: Condition[]): Condition {
  const [only] = conditions;
  return only && conditions.length === 1 ? only : { any: conditions };
}

/**
 * True if one of the arguments has a source that is not accepted. The other sources are listed,
 * because `not_in` would also be true of an optional argument that the call leaves out.
 */
export function breaksSourceRequirement({ names, accepted }: SourceRequirement): Condition {
  const contains = SOURCES.filter((source) => !accepted.includes(source));
  return anyOf(names.map((name) => ({ field: SOURCES_PATH + name, contains })));
}

export function readSourceRequirement(condition: Condition): SourceRequirement | undefined {
  const tests = listFieldTests(condition);
  const [first] = tests;
  if (!first || !('contains' in first)) return undefined;
  const requirement = {
    names: tests.map(({ field }) => field.slice(SOURCES_PATH.length)),
    accepted: SOURCES.filter((source) => !first.contains.includes(source)),
  };
  return isSame(condition, breaksSourceRequirement(requirement)) ? requirement : undefined;
}

/** True until the tool has given a result on the branch. */
export function hasNotSucceeded(tool: string): Condition {
  return { not: { field: SUCCEEDED_PATH, equals: tool } };
}

export function readRequiredTool(condition: Condition): string | undefined {
  const [test] = listFieldTests(condition);
  const tool = test && 'equals' in test ? test.equals : undefined;
  return typeof tool === 'string' && isSame(condition, hasNotSucceeded(tool)) ? tool : undefined;
}

const isSame = (a: Condition, b: Condition): boolean => canonicalJson(a) === canonicalJson(b);
