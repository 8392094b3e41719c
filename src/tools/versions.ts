import { canonicalJson } from '../formats/json';
import type { Tool } from './tool';

const MAX_VERSIONS = 30;

/** The part of a tool that decides what it does and how a model takes it. */
export type Wording = Pick<Tool, 'description' | 'parameters' | 'source' | 'language'>;

export interface Version extends Wording {
  /** When it was replaced. */
  at: number;
}

export function wordingOf({ description, parameters, source, language }: Wording): Wording {
  return { description, parameters, source, language };
}

export const isSameWording = (a: Wording, b: Wording): boolean =>
  canonicalJson(wordingOf(a)) === canonicalJson(wordingOf(b));

/** A tool's versions, newest first, after its present one is put by. */
export function withVersion(versions: readonly Version[], tool: Tool, at: number): Version[] {
  const others = versions.filter((version) => !isSameWording(version, tool));
  return [{ ...wordingOf(tool), at }, ...others].slice(0, MAX_VERSIONS);
}
