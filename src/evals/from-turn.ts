import { buildPrompt, makeTitle, redactMessages, type Message } from '../agent';
import type { Json } from '../formats/json';
import type { RawCase } from './inputs/raw-case';
import { listCalls } from './evaluators/calls';

/** What a later run of a turn should have in common with it. */
export interface CaseChecks {
  tools: boolean;
  arguments: boolean;
  /** A text that the answer contains. */
  contains: string;
  rubric: string;
}

/**
 * Builds a case from the last turn of a branch, without anything that a policy redacted. Of
 * earlier turns, only the text is kept.
 */
export function buildCaseFromTurn(
  branch: readonly Message[],
  checks: CaseChecks,
): RawCase & { name: string } {
  const path = redactMessages(branch);
  const start = path.findLastIndex(({ role }) => role === 'user') + 1;
  const messages = buildPrompt(path.slice(0, start), {})
    .filter(({ role, content }) => role !== 'tool' && content)
    .map(({ role, content }) => ({ role, content }));
  const prompt = messages.at(-1)?.content ?? '';
  const calls = listCalls(path.slice(start)).filter(({ failed }) => !failed);

  const evaluators: Json[] = [
    ...(checks.tools ? [{ ToolCorrectness: calls.map(({ name }) => name) }] : []),
    ...(checks.arguments ? calls : []).map(({ name, arguments: expected_arguments }, index) => {
      const occurrence = calls.slice(0, index).filter((earlier) => earlier.name === name).length;
      return {
        ArgumentCorrectness: {
          tool_name: name,
          expected_arguments,
          ...(occurrence > 0 && { occurrence }),
        },
      };
    }),
    ...(checks.contains ? [{ Contains: checks.contains }] : []),
    ...(checks.rubric.trim() ? [{ LLMJudge: { rubric: checks.rubric, include_input: true } }] : []),
  ];
  return {
    name: makeTitle(prompt),
    inputs: messages.length > 1 ? { messages } : prompt,
    evaluators,
  };
}

/** Lists the policies whose questions the user approved in the last turn of a branch. */
export function listApprovedPolicies(branch: readonly Message[]): string[] {
  const turnMessages = branch.slice(branch.findLastIndex(({ role }) => role === 'user') + 1);
  const policies = turnMessages
    .flatMap((message) => (message.role === 'tool' ? [message, ...(message.acts ?? [])] : []))
    .filter(({ failure }) => !failure)
    .flatMap(({ decisions = [] }) => decisions.filter(({ action }) => action === 'ask'));
  return [...new Set(policies.map(({ policy }) => policy))];
}
