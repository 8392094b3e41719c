import type { Ending, Message } from '../conversation/message';
import { findSummary, isSummary } from '../conversation/summary';
import type { UntimedEvent } from '../turn/event';
import type { StepContext } from '../turn/turn';
import { fitPrompt } from './context-window';
import { getJudgedReply } from './judged-reply';
import { buildStepPrompt } from './prompt';
import { findFitOptions } from './request';
import { readWrittenCalls } from './written-calls/read';

const INSTRUCTION =
  'Summarise the conversation above for someone who must continue it without seeing it. Keep what the user asked for in their own words, every name, id, number and decision, and anything that is still open. Write only the summary, as a short list.';

/**
 * The id of the last message that a new summary would replace, if there is one. The latest complete
 * turn stays as it is, and so does a user's message that has no reply yet.
 */
export function findSummaryEnd(branch: readonly Message[]): string | undefined {
  const messages = branch.filter((message) => !isSummary(message));
  const summarized = findSummary(branch)?.summary.through;
  const rest = messages.slice(messages.findIndex(({ id }) => id === summarized) + 1);
  const lastReply = rest.findLastIndex(({ role }) => role === 'assistant');
  const keptFrom = rest.slice(0, lastReply + 1).findLastIndex(({ role }) => role === 'user');
  return keptFrom > 0 ? rest[keptFrom - 1]?.id : undefined;
}

/** Whether the next step would have to leave out turns that the previous step still sent. */
export function wouldLeaveOutTurns(context: StepContext, branch: readonly Message[]): boolean {
  const options = findFitOptions(context, branch);
  const { size } = fitPrompt(
    { messages: buildStepPrompt(context, branch), tools: context.toolbox.specs },
    // Some servers tell their window only by refusing a prompt, which an earlier step may have done.
    { ...options, window: options.window ?? options.previous?.window },
  );
  return !!size.firstKept && size.firstKept !== options.previous?.firstKept;
}

/**
 * Takes a step in which the model summarises the branch up to the message `through`. The model reads
 * the messages as it does in any step, with their masks, and policies judge the summary like any reply.
 */
export async function* takeSummaryStep(
  context: StepContext,
  branch: readonly Message[],
  through: string,
): AsyncGenerator<UntimedEvent, Ending> {
  const { agent, model, settings, toolbox } = context;
  const id = context.newId();
  const parent = branch.at(-1)?.id ?? null;
  const { name, simulated } = model;
  yield {
    type: 'step-start',
    id,
    parent,
    model: name,
    simulated,
    structured: false,
    agent,
    isSummary: true,
  };

  // The whole branch is built first, because later steps hold masks for the earlier messages.
  const keptIds = new Set(
    branch
      .slice(branch.findIndex((message) => message.id === through) + 1)
      .map((message) => message.id),
  );
  const replaced = buildStepPrompt(context, branch).filter(
    (message) => !keptIds.has(message.id) || (message.role === 'user' && message.isSummary),
  );
  const prompt: Message[] = [
    ...replaced.filter((message) => message.role !== 'tool' || !keptIds.has(message.parent ?? '')),
    { id: `${id}/instruction`, parent: through, role: 'user', content: INSTRUCTION },
  ];
  const toolless: StepContext = {
    ...context,
    toolbox: { ...toolbox, specs: [] },
    settings: { ...settings, format: undefined },
  };
  const reply = yield* getJudgedReply(toolless, id, prompt, branch);
  if ('ending' in reply) return reply.ending;
  if (reply.finishReason === 'length') return { kind: 'length' };
  const toolNames = toolbox.specs.map((spec) => spec.name);
  const isCall = reply.calls.length > 0 || !!readWrittenCalls(reply.text, toolNames);
  if (isCall || !reply.text.trim()) return { kind: 'empty' };
  yield { type: 'summarized', id, through };
  return { kind: 'answered' };
}
