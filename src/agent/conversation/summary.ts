import type { Message, Reply } from './message';

/** A reply that is a complete summary, and so stands in for the messages up to `summary.through`. */
export type Summary = Reply & { summary: { through: string } };

/** Whether a message is a summary, or an attempt at one that failed. Neither is part of the dialogue. */
export function isSummary(message: Message): boolean {
  return message.role === 'assistant' && !!message.summary;
}

/** The summary that is in force on a branch, which is the latest complete one. */
export function findSummary(branch: readonly Message[]): Summary | undefined {
  return branch.findLast(
    (message): message is Summary => message.role === 'assistant' && !!message.summary?.through,
  );
}

/** The dialogue that the model is still shown: without summaries, and without the messages that the latest summary replaces. */
export function withoutSummarized(branch: readonly Message[]): Message[] {
  const through = findSummary(branch)?.summary.through;
  const end = branch.findIndex(({ id }) => id === through);
  return branch.filter(
    (message, index) => !isSummary(message) && (index > end || message.role === 'system'),
  );
}
