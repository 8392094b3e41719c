import type { Ending } from '../agent';
import { ATTR } from './names';
import { sum } from './statistics';
import { coveredMs, isWithin, omitUnknown, readNumber, spanMs, type Span } from './trace';

/** Gives the spans of a turn and of its agents the figures of all within them. `answerAt` is when the last text began to show. */
export function addTotals(
  spans: readonly Span[],
  ending: Ending,
  answerAt: number | undefined,
): void {
  const all = (role: Span['role']): Span[] => spans.filter((span) => span.role === role);
  const [requests, agents] = [all('model'), all('agent')];
  const outcome = omitUnknown({
    [ATTR.ending]: ending.kind,
    [ATTR.error]: ending.kind === 'failed' ? ending.failure.kind : undefined,
  });

  for (const agent of agents) {
    const own = requests.filter((request) => isWithin(request, agent, spans));
    const tokens = [ATTR.inputTokens, ATTR.outputTokens].map(
      (name) => [name, sum(own.map((span) => readNumber(span, name)))] as const,
    );
    Object.assign(
      agent.attributes,
      omitUnknown(Object.fromEntries(tokens)),
      agent === agents.at(-1) && outcome,
    );
  }
  const [turn] = spans;
  if (!turn) return;
  const figures = {
    [ATTR.turnFirstChunk]: requests[0] && readNumber(requests[0], ATTR.firstChunk),
    [ATTR.turnModelTime]: (sum(requests.map(spanMs)) ?? 0) / 1000,
    [ATTR.turnLatency]:
      ending.kind === 'answered' && answerAt
        ? (answerAt - turn.start - coveredMs(all('wait'))) / 1000
        : undefined,
  };
  Object.assign(turn.attributes, omitUnknown(figures), outcome);
}
