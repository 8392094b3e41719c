import { canonicalJson, type JsonObject } from '../../formats/json';
import type { ApprovalChoice } from '../conversation/message';
import type { ArgumentSources } from '../conversation/source';

/** Something that a turn waits for the user to answer. */
export type Question = ApprovalQuestion | TextQuestion | FormQuestion;

/** A request for permission, from a policy or from a tool that lacks a grant. */
export interface ApprovalQuestion {
  kind: 'approval';
  /** The whole question, which names the exact access. */
  title: string;
  note?: string;
  arguments: JsonObject;
  sources?: ArgumentSources;
  /** A tool's code chose the arguments, and the model did not. */
  isSubCall?: boolean;
  /** "Always allow" answers every open question that has the same key. */
  key: string;
  /** The grant that the tool needs, if the question is about a grant. */
  grant?: string;
  /** The ids of the policies that ask, if policies ask. The user can then edit the arguments. */
  policies?: string[];
  /** The user's last edit of the arguments, and why it was refused. */
  invalidEdit?: { arguments: JsonObject; message: string };
}

/** A question that a tool asks through `host.ask`. */
interface TextQuestion {
  kind: 'text';
  title: string;
  tool: string;
  choices: string[];
}

/** What an MCP server asks of the user: to fill in a form, or to visit a page. */
export interface FormRequest {
  title: string;
  /** A JSON Schema of an object with flat fields. */
  schema?: JsonObject;
  url?: string;
}

interface FormQuestion extends FormRequest {
  kind: 'form';
  tool: string;
}

export interface Answer {
  choice: ApprovalChoice;
  /** The answer to a text question. */
  text?: string;
  /** The arguments as the user edited them, or the values of a form. */
  arguments?: JsonObject;
}

/** Asks the user. As soon as the signal is aborted, the answer is `deny`. */
export type Ask = (question: Question, signal: AbortSignal) => Promise<Answer>;

/** Whether policies ask the question, and the user has approved every one of those policies in advance. */
export function isApproved(question: Question, approvedPolicies: readonly string[]): boolean {
  return (
    question.kind === 'approval' &&
    !!question.policies?.every((id) => approvedPolicies.includes(id))
  );
}

/** Whether the user changed the arguments in answering. */
export function editsArguments(question: Question, answer: Answer | undefined): boolean {
  return (
    question.kind === 'approval' &&
    !!answer?.arguments &&
    canonicalJson(answer.arguments) !== canonicalJson(question.arguments)
  );
}
