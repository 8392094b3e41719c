import { tokensPerSecond } from '../agent';
import { ATTR } from './names';
import { coveredMs, isWithin, readMs, readNumber, spanMs, type Span, type Trace } from './trace';

/** The measurements of one turn, small enough to read by the thousand. An unknown value is absent. */
export interface TurnSummary {
  /** The id of the turn's trace. */
  id: string;
  chat: string;
  number: number;
  at: number;
  ms: number;
  /** The time until the answer began to appear, without any time spent waiting for the user. */
  latencyMs?: number;
  /** In a spoken turn, the time until the user's words were recognised. */
  recognitionMs?: number;
  /** In a spoken turn, the time that the first sentence took to synthesise. */
  synthesisMs?: number;
  /** In a spoken turn that the user interrupted, the time from their speech to silence. */
  bargeMs?: number;
  /** The model of the turn's last agent. */
  model: string;
  simulated: boolean;
  /** The ids of the messages that the turn produced. */
  messages: string[];
  requests: RequestFigures[];
  /** A call's time also leaves out any waiting for the user. */
  calls: { tool: string; ms: number; error?: string }[];
}

interface RequestFigures {
  model: string;
  ms: number;
  firstTokenMs?: number;
  inputTokens?: number;
  outputTokens?: number;
  tokensPerSecond?: number;
  error?: string;
}

const readError = ({ attributes }: Span): string | undefined =>
  attributes[ATTR.error] as string | undefined;

/** A span that the user stopped says nothing about speed or failure. */
const ranToItsEnd = (span: Span): boolean =>
  span.end !== undefined && span.attributes[ATTR.ending] !== 'stopped';

export function summarise({ id, chat, spans }: Trace): TurnSummary | undefined {
  const [turn] = spans;
  const agent = spans.findLast(({ role }) => role === 'agent');
  if (!turn || !agent) return undefined;
  const listSpans = (role: Span['role']): Span[] =>
    spans.filter((span) => span.role === role && ranToItsEnd(span));
  const waits = listSpans('wait');
  return {
    id,
    chat,
    at: turn.start,
    ms: spanMs(turn),
    number: readNumber(turn, ATTR.turnNumber) ?? 0,
    latencyMs: readMs(turn, ATTR.turnLatency),
    recognitionMs: readMs(turn, ATTR.turnRecognition),
    synthesisMs: readMs(turn, ATTR.turnFirstSound),
    bargeMs: readMs(turn, ATTR.barge),
    model: agent.attributes[ATTR.model] as string,
    simulated: spans.some(({ attributes }) => ATTR.simulated in attributes),
    messages: [...new Set(spans.flatMap(({ message }) => message ?? []))],
    requests: listSpans('model').map((span) => ({
      model: span.attributes[ATTR.model] as string,
      ms: spanMs(span),
      firstTokenMs: readMs(span, ATTR.firstChunk),
      inputTokens: readNumber(span, ATTR.inputTokens),
      outputTokens: readNumber(span, ATTR.outputTokens),
      tokensPerSecond: tokensPerSecond({
        replyTokens: readNumber(span, ATTR.outputTokens),
        replyMs: readMs(span, ATTR.generating),
      }),
      error: readError(span),
    })),
    calls: listSpans('tool').map((span) => ({
      tool: span.attributes[ATTR.tool] as string,
      ms: spanMs(span) - coveredMs(waits.filter((wait) => isWithin(wait, span, spans))),
      error: readError(span),
    })),
  };
}
