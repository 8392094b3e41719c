import type { JsonObject } from '../../formats/json';
import { countOf } from '../../formats/plural';

/** What a replay found. The dialog, `paddock replay --json` and the Playwright fixture all use this shape, so its field names cannot change. */
export interface ReplayReport {
  /** `unknown`: nothing differed, but a change could not be tested. */
  verdict: 'same' | 'different' | 'unknown';
  /** The steps as they went in the replay, up to and including the step that differs. */
  steps: ReportedStep[];
  difference?: Difference;
  /** One sentence for each change that could not be tested. */
  doubts: string[];
  /** How many steps were skipped, because they have no recording or were cut short. */
  unrecorded: number;
}

export interface ReportedStep {
  turn: number;
  step: number;
  /** The id of the message that the step follows. */
  after: string | null;
  agent?: string;
  text: string;
  /** Such as `tool_call: deny by read-only`. */
  decisions: string[];
  /** A `sealed` call was not run again, and its result is the recorded one. */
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
    unrecorded > 0 &&
      `Skipped, because they were not recorded or were cut short: ${countOf(unrecorded, 'step')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
