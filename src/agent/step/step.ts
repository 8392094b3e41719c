import type { Message, Reply } from '../conversation/message';
import type { UntimedEvent } from '../turn/event';
import type { StepContext } from '../turn/turn';
import { withRetrieval } from './documents';
import { interpretReply, type StepResult } from './interpret';
import { getJudgedReply } from './judged-reply';
import { buildStepPrompt } from './prompt';

/** Takes one step: adds a reply to the branch, and says what follows from it. */
export async function* takeStep(
  context: StepContext,
  branch: readonly Message[],
  { setup, retrieval }: Pick<Reply, 'setup' | 'retrieval'> = {},
): AsyncGenerator<UntimedEvent, StepResult> {
  const { agent, greeting, model, settings } = context;
  const id = context.newId();
  yield {
    type: 'step-start',
    id,
    parent: branch.at(-1)?.id ?? null,
    model: model.name,
    simulated: model.simulated,
    structured: !!settings.format,
    agent,
    greeting,
    setup,
    retrieval,
  };
  const reply = yield* getJudgedReply(
    context,
    id,
    buildStepPrompt(context, withRetrieval(branch, retrieval)),
    branch,
  );
  return 'ending' in reply ? reply : await interpretReply(context, reply);
}
