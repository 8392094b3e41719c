import { deniedBy } from './admission';
import type { Happening } from './event';
import { denialIn, type Decision } from './guard';
import type { Message } from './message';
import type { Format } from './model';
import { takeStep } from './step';
import { refuse, STOPPED, type Outcome } from './toolbox';
import type { Turn } from './turn';

/** One step aside from the conversation, with no tools. Only its request and its decisions are reported. */
export async function consult(
  turn: Turn,
  messages: readonly Message[],
  format: Format | undefined,
  report: (happening: Happening) => Promise<void>,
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
    if (happening.type === 'judged') denial ??= denialIn(happening.decisions);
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
