import {
  ShieldAlert,
  ShieldCheck,
  ShieldEllipsis,
  ShieldQuestionMark,
  ShieldX,
  type IconNode,
} from 'lucide';
import { isBlocking, type Decision } from '../../agent';

const LOOKS: Record<Decision['action'], [words: string, IconNode]> = {
  allow: ['allowed by', ShieldCheck],
  audit: ['audited by', ShieldCheck],
  deny: ['denied by', ShieldX],
  redact: ['redacted by', ShieldEllipsis],
  transform: ['transformed by', ShieldEllipsis],
  ask: ['asked by', ShieldQuestionMark],
  evaluation_error: ['error in', ShieldAlert],
};

/** Such as "denied by read-only". */
export function describeDecision({ action, policy, changed }: Decision): string {
  return `${changed?.length === 0 ? 'left as it was by' : LOOKS[action][0]} ${policy}`;
}

export const pickDecisionIcon = ({ action }: Decision): IconNode => LOOKS[action][1];

export function pickDecisionTone(decision: Decision): 'plain' | 'warn' | 'bad' {
  if (isBlocking(decision)) return 'bad';
  return decision.action === 'allow' || decision.action === 'audit' ? 'plain' : 'warn';
}
