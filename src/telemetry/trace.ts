export type Attributes = Record<string, string | number | boolean | string[]>;

export interface Span {
  /** 16 hex digits. */
  id: string;
  parent?: string;
  name: string;
  role: 'turn' | 'agent' | 'model' | 'policy' | 'tool' | 'host' | 'wait' | 'speech';
  /** Milliseconds since 1970. A span has no `end` while it is running. */
  start: number;
  end?: number;
  /** The id of the message that the span belongs to. */
  message?: string;
  attributes: Attributes;
  /** Shown in the waterfall, and never exported. */
  note?: string;
  /**
   * The attributes that hold messages, arguments and results. They are recorded and exported only
   * if the user has opted in.
   */
  content?: Attributes;
}

/** The spans of one turn, each after its parent. */
export interface Trace {
  /** 32 hex digits. */
  id: string;
  chat: string;
  spans: Span[];
}

export function readNumber({ attributes }: Span, name: string): number | undefined {
  const value = attributes[name];
  return typeof value === 'number' ? value : undefined;
}

/** Reads a duration in milliseconds. Attributes hold seconds, as the conventions require. */
export function readMs(span: Span, name: string): number | undefined {
  const seconds = readNumber(span, name);
  return seconds === undefined ? undefined : seconds * 1000;
}

export const spanMs = ({ start, end = start }: Span): number => end - start;

/** Leaves out what is not known, so that nothing is ever sent as null or NaN. */
export function omitUnknown(
  attributes: Record<string, Attributes[string] | undefined>,
): Attributes {
  const result: Attributes = {};
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined && (typeof value !== 'number' || Number.isFinite(value)))
      result[name] = value;
  return result;
}

/** The time during which at least one of the spans ran. The spans must be sorted by their start. */
export function coveredMs(spans: readonly Span[]): number {
  let covered = 0;
  let reached = 0;
  for (const { start, end = start } of spans) {
    covered += Math.max(0, end - Math.max(start, reached));
    reached = Math.max(reached, end);
  }
  return covered;
}

export function isWithin(span: Span | undefined, outer: Span, spans: readonly Span[]): boolean {
  if (!span) return false;
  if (span.parent === outer.id) return true;
  const parent = spans.find(({ id }) => id === span.parent);
  return isWithin(parent, outer, spans);
}
