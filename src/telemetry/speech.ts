import { ATTR } from './names';
import { sum } from './statistics';
import { omitUnknown, type Attributes, type Span, type Trace } from './trace';

/** Times are in ms since 1970. `endedAt` is `silenceMs` after the last word. */
export interface SpeechTimes {
  utterance?: { spokenMs: number; silenceMs: number; endedAt: number; recognisedAt: number };
  syntheses: readonly { voice: string; start: number; end: number; playedAt?: number }[];
  bargeMs?: number;
}

const toSeconds = (ms: number | undefined): number | undefined =>
  ms === undefined ? undefined : ms / 1000;

/** Adds the speech around a turn to its trace. The turn's latency then runs from the user's last word to the first sound. */
export function addSpeech({ spans }: Trace, { utterance, syntheses, bargeMs }: SpeechTimes): void {
  const [turn] = spans;
  if (!turn) return;
  const shared = Object.entries(turn.attributes).filter(
    ([name]) => name === ATTR.session || name === ATTR.simulated,
  );
  function addSpan(name: string, start: number, end: number, attributes: Attributes): void {
    const id = turn?.id.slice(0, 8).concat((spans.length + 1).toString(16).padStart(8, '0')) ?? '';
    const span: Span = {
      id,
      parent: turn?.id,
      name,
      role: 'speech',
      start,
      end,
      attributes: { ...Object.fromEntries(shared), ...attributes },
    };
    spans.push(span);
  }

  const recognition = utterance && (utterance.recognisedAt - utterance.endedAt) / 1000;
  if (utterance)
    addSpan(
      'stt.recognition',
      utterance.endedAt,
      utterance.recognisedAt,
      omitUnknown({ [ATTR.recognition]: recognition }),
    );
  for (const { voice, start, end } of syntheses)
    addSpan('tts.synthesis', start, end, {
      [ATTR.voice]: voice,
      [ATTR.synthesis]: (end - start) / 1000,
    });

  const [first] = syntheses;
  const figures = {
    [ATTR.turnSpeech]: toSeconds(utterance?.spokenMs),
    [ATTR.turnRecognition]: recognition,
    [ATTR.turnFirstSound]: toSeconds(first && first.end - first.start),
    [ATTR.turnSynthesis]: toSeconds(sum(syntheses.map(({ start, end }) => end - start))),
    [ATTR.turnLatency]: toSeconds(
      utterance && first?.playedAt && first.playedAt - utterance.endedAt + utterance.silenceMs,
    ),
    [ATTR.barge]: toSeconds(bargeMs),
  };
  Object.assign(turn.attributes, omitUnknown(figures));
  turn.start = Math.min(turn.start, utterance?.endedAt ?? Infinity);
  turn.end = Math.max(turn.end ?? 0, ...syntheses.map(({ end }) => end));
}
