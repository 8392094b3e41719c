import type { Message } from '../conversation/message';
import { takeStep } from '../step/step';
import type { UntimedEvent } from '../turn/event';
import { findDenial, type Decision } from '../turn/guard';
import type { ReplyFormat } from '../turn/model';
import { refuse, STOPPED, type Outcome } from '../turn/toolbox';
import type { Turn } from '../turn/turn';
import { deniedBy } from './authorize';

/** One step aside from the conversation, with no tools. Only its request and its decisions are reported. */
export async function consult(
  turn: Turn,
  messages: readonly Message[],
  format: ReplyFormat | undefined,
  report: (happening: UntimedEvent) => Promise<void>,
): Promise<Outcome> {
  const { options, think } = turn.settings;
  const toolbox = { ...turn.toolbox, specs: [] };
  const step = takeStep({ ...turn, toolbox, settings: { options, think, format } }, messages);
  let content = '';
  let denial: Decision | undefined;
  let next = await step.next();
  for (; !next.done; next = await step.next()) {
    const happening = next.value;
    if (happening.type === 'text') content += happening.text;
    if (happening.type === 'judged') denial ??= findDenial(happening.decisions);
    if (['judged', 'sent', 'heard'].includes(happening.type)) await report(happening);
  }
  const ending = 'ending' in next.value ? next.value.ending : undefined;
  if (denial) return deniedBy(denial);
  if (ending?.kind === 'stopped') return STOPPED;
  if (ending?.kind === 'failed') return refuse('error', ending.failure.message);
  if (ending?.kind === 'malformed') return refuse('error', ending.faults.join(' '));
  return ending?.kind === 'length'
    ? refuse('error', "The model's reply was cut off at a length limit.")
    : { ok: true, content };
}
