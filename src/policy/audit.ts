import type { Decision, Point, TurnEvent } from '../agent';
import { formatCsv } from '../formats/csv';

/**
 * A decision in the audit log, with the field names of the APS SDK. A record never holds the
 * content that was judged.
 */
export interface AuditRecord extends Pick<
  Decision,
  'reason' | 'match' | 'changed' | 'passed' | 'thinking'
> {
  timestamp: string;
  session_id: string;
  message_id: string;
  policy_id: string;
  interception_point: Point;
  tool_name?: string;
  decision: Decision['action'];
}

export interface AuditFilter {
  text: string;
  point?: string;
  decision?: string;
}

export function toAuditRecords(
  event: Extract<TurnEvent, { type: 'judged' }>,
  session_id: string,
): AuditRecord[] {
  return event.decisions.map(({ policy, point, action, ...rest }) => ({
    timestamp: new Date(event.at).toISOString(),
    session_id,
    message_id: event.id,
    policy_id: policy,
    interception_point: point,
    ...(event.tool && { tool_name: event.tool }),
    decision: action,
    ...rest,
  }));
}

export function filterRecords(
  records: readonly AuditRecord[],
  { text, point, decision }: AuditFilter,
): AuditRecord[] {
  const query = text.trim().toLowerCase();
  return records.filter(
    (record) =>
      (!point || record.interception_point === point) &&
      (!decision || record.decision === decision) &&
      Object.values(record).join('\n').toLowerCase().includes(query),
  );
}

export function toJsonLines(records: readonly AuditRecord[]): string {
  return records.map((record) => `${JSON.stringify(record)}\n`).join('');
}

const COLUMNS: (keyof AuditRecord)[] = [
  'timestamp',
  'session_id',
  'message_id',
  'policy_id',
  'interception_point',
  'tool_name',
  'decision',
  'reason',
  'match',
  'changed',
  'passed',
  'thinking',
];

export function toCsv(records: readonly AuditRecord[]): string {
  return formatCsv([
    COLUMNS,
    ...records.map((record) => COLUMNS.map((column) => String(record[column] ?? ''))),
  ]);
}
