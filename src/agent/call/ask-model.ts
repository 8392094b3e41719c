import { findDenial, type Decision } from '../conversation/decision';
import type { Message } from '../conversation/message';
import { refuse, STOPPED, type Outcome } from '../conversation/outcome';
import type { ReplyFormat } from '../conversation/settings';
import { takeStep } from '../step/step';
import type { StepContext } from '../turn/turn';
import { askUser, type CallContext } from './call-context';
import { refusalFor } from './judge';

/**
 * Asks the model on behalf of a tool, as one step with no tools. The step adds no message to the
 * conversation: only its requests and the policies' decisions are reported, as part of the call.
 */
export async function askModel(
  context: CallContext,
  messages: readonly Message[],
  format: ReplyFormat | undefined,
): Promise<Outcome> {
  const { step, signal, reporter } = context;
  const { options, think } = step.settings;
  const toolless: StepContext = {
    ...step,
    signal,
    ask: (question, questionSignal) => askUser(context, question, questionSignal),
    toolbox: { ...step.toolbox, specs: [] },
    settings: { options, think, format },
  };

  const events = takeStep(toolless, messages);
  let content = '';
  let denial: Decision | undefined;
  let next = await events.next();
  for (; !next.done; next = await events.next()) {
    const event = next.value;
    if (event.type === 'text') content += event.text;
    if (event.type === 'rewrite') content = event.text;
    if (event.type === 'judged') denial ??= findDenial(event.decisions);
    if (['judged', 'request', 'response-end'].includes(event.type)) await reporter.report(event);
  }
  if (denial) return refusalFor(denial);

  const ending = 'ending' in next.value ? next.value.ending : undefined;
  switch (ending?.kind) {
    case 'stopped':
      return STOPPED;
    case 'failed':
      return refuse('error', ending.failure.message);
    case 'malformed':
      return refuse('error', ending.faults.join(' '));
    case 'length':
      return refuse('error', "The model's reply was cut off at a length limit.");
    default:
      return { ok: true, content };
  }
}
