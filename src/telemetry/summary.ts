import { tokensPerSecond } from '../agent';
import { ATTR } from './names';
import { coveredMs, isWithin, readMs, readNumber, spanMs, type Span, type Trace } from './trace';

/** The figures of one turn, small enough to read by the thousand. One that is not known is absent. */
export interface TurnSummary {
  /** That of its trace. */
  id: string;
  chat: string;
  number: number;
  at: number;
  ms: number;
  /** Until the answer began to show, without the waits for the user. */
  latencyMs?: number;
  /** In a spoken turn: until the words were known, until the first sound was made, and from speech to silence in an interruption. */
  recognitionMs?: number;
  synthesisMs?: number;
  bargeMs?: number;
  /** That of its last agent. */
  model: string;
  simulated: boolean;
  /** The ids of the messages that it made. */
  messages: string[];
  requests: RequestFigures[];
  /** Their times are without the waits for the user too. */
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

const errorOf = ({ attributes }: Span): string | undefined =>
  attributes[ATTR.error] as string | undefined;

/** What the user stopped says nothing of speed or failure. */
const hasEnded = (span: Span): boolean =>
  span.end !== undefined && span.attributes[ATTR.ending] !== 'stopped';

export function summarise({ id, chat, spans }: Trace): TurnSummary | undefined {
  const [turn, agent] = [spans[0], spans.findLast(({ role }) => role === 'agent')];
  if (!turn || !agent) return undefined;
  const all = (role: Span['role']): Span[] =>
    spans.filter((span) => span.role === role && hasEnded(span));
  const waits = all('wait');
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
    requests: all('model').map((span) => ({
      model: span.attributes[ATTR.model] as string,
      ms: spanMs(span),
      firstTokenMs: readMs(span, ATTR.firstChunk),
      inputTokens: readNumber(span, ATTR.inputTokens),
      outputTokens: readNumber(span, ATTR.outputTokens),
      tokensPerSecond: tokensPerSecond({
        replyTokens: readNumber(span, ATTR.outputTokens),
        replyMs: readMs(span, ATTR.generating),
      }),
      error: errorOf(span),
    })),
    calls: all('tool').map((span) => ({
      tool: span.attributes[ATTR.tool] as string,
      ms: spanMs(span) - coveredMs(waits.filter((wait) => isWithin(wait, span, spans))),
      error: errorOf(span),
    })),
  };
}
