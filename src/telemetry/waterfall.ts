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
  /** For a request whose server gave its times. They add up to `ms`. */
  phases?: Record<(typeof PHASES)[number], number>;
}

/** A trace as rows, each under its parent. What still runs lasts until `now`. */
export function buildBars({ spans }: Trace, now: number): Bar[] {
  const children = new Map<string | undefined, Span[]>();
  for (const span of spans) children.set(span.parent, [...(children.get(span.parent) ?? []), span]);
  const origin = spans[0]?.start ?? 0;
  const under = (parent: string | undefined, depth: number): Bar[] =>
    (children.get(parent) ?? []).flatMap((span) => [
      {
        span,
        depth,
        label: labelOf(span),
        fromMs: span.start - origin,
        ms: (span.end ?? now) - span.start,
        phases: phasesOf(span),
      },
      ...under(span.id, depth + 1),
    ]);
  // The spans of the whole turn would only repeat the width of the track.
  const tops = spans.filter(({ role }) => role === 'turn');
  const isTop = (span: Span): boolean =>
    span.role !== 'turn' && tops.some(({ id }) => id === span.parent);
  children.set(
    undefined,
    spans.filter(isTop).sort((a, b) => a.start - b.start),
  );
  return under(undefined, 0);
}

function labelOf({ role, name, attributes }: Span): string {
  if (role === 'wait') return 'waiting for you';
  return role === 'policy'
    ? `${String(attributes[ATTR.policy])} at ${String(attributes[ATTR.point])}`
    : name.replace(/^(execute_tool|chat) /, '');
}

/** What the server does not account for was spent on the way, or in a queue. Its clock is not ours, so its times may have to shrink. */
function phasesOf(span: Span): Bar['phases'] {
  const [loading = 0, reading = 0, generating = 0] = [
    ATTR.loading,
    ATTR.reading,
    ATTR.generating,
  ].map((name) => readMs(span, name));
  const served = loading + reading + generating;
  if (served <= 0) return undefined;
  const scale = Math.min(1, spanMs(span) / served);
  return {
    waiting: spanMs(span) - served * scale,
    loading: loading * scale,
    reading: reading * scale,
    generating: generating * scale,
  };
}

export const isSilentPolicy = ({ span }: Bar): boolean =>
  span.attributes[ATTR.decision] === 'allow';
