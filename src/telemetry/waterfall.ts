import { ATTR } from './names';
import { readMs, spanMs, type Span, type Trace } from './trace';

export const PHASES = ['waiting', 'loading', 'reading', 'generating'] as const;

export interface Bar {
  span: Span;
  label: string;
  depth: number;
  /** From the start of the turn. */
  fromMs: number;
  ms: number;
  /** Present for a request whose server reported its times. The phases add up to `ms`. */
  phases?: Record<(typeof PHASES)[number], number>;
}

/**
 * Lays a trace out as the rows of a waterfall, each under its parent. A running span lasts until
 * `now`.
 */
export function buildBars({ spans }: Trace, now: number): Bar[] {
  const children = new Map<string | undefined, Span[]>();
  for (const span of spans) children.set(span.parent, [...(children.get(span.parent) ?? []), span]);
  const origin = spans[0]?.start ?? 0;
  const listBarsUnder = (parent: string | undefined, depth: number): Bar[] =>
    (children.get(parent) ?? []).flatMap((span) => [
      {
        span,
        depth,
        label: buildLabel(span),
        fromMs: span.start - origin,
        ms: (span.end ?? now) - span.start,
        phases: splitIntoPhases(span),
      },
      ...listBarsUnder(span.id, depth + 1),
    ]);
  // The spans of the whole turn get no row, because they would only fill the full width.
  const turnSpans = spans.filter(({ role }) => role === 'turn');
  const isTopLevel = (span: Span): boolean =>
    span.role !== 'turn' && turnSpans.some(({ id }) => id === span.parent);
  children.set(
    undefined,
    spans.filter(isTopLevel).sort((a, b) => a.start - b.start),
  );
  return listBarsUnder(undefined, 0);
}

function buildLabel({ role, name, attributes }: Span): string {
  if (role === 'wait') return 'waiting for you';
  return role === 'policy'
    ? `${String(attributes[ATTR.policy])} at ${String(attributes[ATTR.point])}`
    : name.replace(/^(execute_tool|chat) /, '');
}

/**
 * Time that the server does not account for was spent in transit or in a queue. The server has its
 * own clock, so its times may need scaling down.
 */
function splitIntoPhases(span: Span): Bar['phases'] {
  const [loading = 0, reading = 0, generating = 0] = [
    ATTR.loading,
    ATTR.reading,
    ATTR.generating,
  ].map((name) => readMs(span, name));
  const serverMs = loading + reading + generating;
  if (serverMs <= 0) return undefined;
  const scale = Math.min(1, spanMs(span) / serverMs);
  return {
    waiting: spanMs(span) - serverMs * scale,
    loading: loading * scale,
    reading: reading * scale,
    generating: generating * scale,
  };
}

export const isSilentPolicy = ({ span }: Bar): boolean =>
  span.attributes[ATTR.decision] === 'allow';
