import { canonicalJson, type JsonObject } from '../../formats/json';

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
      /** The policies that ask, if any do. The arguments can then be edited. */
      policies?: string[];
      /** The last edit, and why it cannot be used. */
      invalidEdit?: { arguments: JsonObject; message: string };
    }
  | { kind: 'text'; title: string; tool: string; choices: string[] };

export interface Answer {
  choice: 'once' | 'always' | 'deny';
  text?: string;
  /** As the user edited them. */
  arguments?: JsonObject;
}

/** It answers `deny` as soon as the signal is aborted. */
export type Ask = (question: Question, signal: AbortSignal) => Promise<Answer>;

/** Whether it comes from policies alone, and all of them are among those that get a yes in advance. */
export function isApproved(question: Question, approved: readonly string[]): boolean {
  return question.kind === 'approval' && !!question.policies?.every((id) => approved.includes(id));
}

/** The report of an answer. There is none if the call ended first. */
export interface Answered {
  type: 'answered';
  title: string;
  answer?: Answer;
  edited?: true;
}

export function answered(question: Question, answer: Answer | undefined): Answered {
  const isEdited =
    question.kind === 'approval' &&
    !!answer?.arguments &&
    canonicalJson(answer.arguments) !== canonicalJson(question.arguments);
  return { type: 'answered', title: question.title, answer, ...(isEdited && { edited: true }) };
}
