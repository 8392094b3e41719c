import { canonicalJson } from '../formats/json';
import type { Tool } from './tool';

const MAX_VERSIONS = 30;

/** The parts of a tool that decide what it does and how a model understands it. */
export type ToolContent = Pick<Tool, 'description' | 'parameters' | 'source' | 'language'>;

export interface ToolVersion extends ToolContent {
  /** When this version was replaced. */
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

/** Adds a tool's current content to its earlier versions, which are kept newest first. */
export function withVersion(
  versions: readonly ToolVersion[],
  tool: Tool,
  at: number,
): ToolVersion[] {
  const others = versions.filter((version) => !hasSameContent(version, tool));
  return [{ ...pickContent(tool), at }, ...others].slice(0, MAX_VERSIONS);
}
