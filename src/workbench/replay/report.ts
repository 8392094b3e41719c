import type { JsonObject } from '../../formats/json';
import { countOf } from '../../formats/plural';

/** What a replay found. The dialog, `paddock replay --json` and the Playwright fixture all give this. */
export interface ReplayReport {
  /** `unknown`: nothing differed, but something that has changed could not be tried. */
  verdict: 'same' | 'different' | 'unknown';
  /** As they went this time, up to and with the one that differs. */
  steps: ReportedStep[];
  difference?: Difference;
  doubts: string[];
  /** The steps that have no recording, or were cut short. */
  unrecorded: number;
}

export interface ReportedStep {
  turn: number;
  step: number;
  /** The id of the message that it follows. */
  after: string | null;
  agent?: string;
  text: string;
  /** Such as `tool_call: deny by read-only`. */
  decisions: string[];
  /** One that is `sealed` was not run again, and its result is the recorded one. */
  calls: { name: string; arguments: JsonObject; result: string; sealed?: true }[];
}

export interface Difference {
  turn: number;
  step: number;
  what: string;
  recorded: string;
  replayed: string;
}

export function summarizeReplay({ verdict, difference, steps, unrecorded }: ReplayReport): string {
  if (difference)
    return `Different at turn ${difference.turn}, step ${difference.step}: ${difference.what.replace(/^./, (first) => first.toLowerCase())}.`;
  const calls = steps.flatMap(({ calls }) => calls);
  const sealed = calls.filter((call) => call.sealed).length;
  return [
    verdict === 'same' ? 'Same:' : 'Not known: no difference showed in',
    `${countOf(steps.length, 'step')} and ${countOf(calls.length, 'call')}.`,
    sealed > 0 && `Not run again, and taken from the recording: ${countOf(sealed, 'call')}.`,
    unrecorded > 0 && `Passed over, as not recorded or cut short: ${countOf(unrecorded, 'step')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
