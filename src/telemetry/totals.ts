import type { Ending } from '../agent';
import { ATTR } from './names';
import { sum } from './statistics';
import { coveredMs, isWithin, omitUnknown, readNumber, spanMs, type Span } from './trace';

/**
 * Adds totals to the span of a turn and to the spans of its agents. `answerAt` is when the final
 * text began to appear.
 */
export function addTotals(
  spans: readonly Span[],
  ending: Ending,
  answerAt: number | undefined,
): void {
  const listSpans = (role: Span['role']): Span[] => spans.filter((span) => span.role === role);
  const requests = listSpans('model');
  const agents = listSpans('agent');
  const outcome = omitUnknown({
    [ATTR.ending]: ending.kind,
    [ATTR.error]: ending.kind === 'failed' ? ending.failure.kind : undefined,
  });

  for (const agent of agents) {
    const agentRequests = requests.filter((request) => isWithin(request, agent, spans));
    const tokens = [ATTR.inputTokens, ATTR.outputTokens].map(
      (name) => [name, sum(agentRequests.map((span) => readNumber(span, name)))] as const,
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
        ? (answerAt - turn.start - coveredMs(listSpans('wait'))) / 1000
        : undefined,
  };
  Object.assign(turn.attributes, omitUnknown(figures), outcome);
}
