import type { JsonObject } from './json';

/** Something that a turn waits for the user to answer. */
export type Question =
  | {
      kind: 'approval';
      /** The whole question, naming the exact access. */
      title: string;
      note?: string;
      arguments: JsonObject;
      /** Questions with the same key are settled together by "always". */
      key: string;
    }
  | { kind: 'text'; title: string; tool: string; choices: string[] };

export interface Answer {
  choice: 'once' | 'always' | 'deny';
  text?: string;
}

/** It answers `deny` as soon as the signal is aborted. */
export type Ask = (question: Question, signal: AbortSignal) => Promise<Answer>;
