import { canonicalJson } from '../formats/json';
import type { Tool } from './tool';

const MAX_VERSIONS = 30;

/** The part of a tool that decides what it does and how a model takes it. */
export type ToolContent = Pick<Tool, 'description' | 'parameters' | 'source' | 'language'>;

export interface ToolVersion extends ToolContent {
  /** When it was replaced. */
  at: number;
}

export function pickContent({
  description,
  parameters,
  source,
  language,
}: ToolContent): ToolContent {
  return { description, parameters, source, language };
}

export const hasSameContent = (a: ToolContent, b: ToolContent): boolean =>
  canonicalJson(pickContent(a)) === canonicalJson(pickContent(b));

/** A tool's versions, newest first, after its present one is put by. */
export function withVersion(
  versions: readonly ToolVersion[],
  tool: Tool,
  at: number,
): ToolVersion[] {
  const others = versions.filter((version) => !hasSameContent(version, tool));
  return [{ ...pickContent(tool), at }, ...others].slice(0, MAX_VERSIONS);
}
