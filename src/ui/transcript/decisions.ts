import {
  ShieldAlert,
  ShieldCheck,
  ShieldEllipsis,
  ShieldQuestionMark,
  ShieldX,
  type IconNode,
} from 'lucide';
import { isBlocking, type Decision } from '../../agent';

const STYLES: Record<Decision['action'], { verb: string; icon: IconNode }> = {
  allow: { verb: 'allowed by', icon: ShieldCheck },
  audit: { verb: 'audited by', icon: ShieldCheck },
  deny: { verb: 'denied by', icon: ShieldX },
  redact: { verb: 'redacted by', icon: ShieldEllipsis },
  transform: { verb: 'transformed by', icon: ShieldEllipsis },
  ask: { verb: 'asked by', icon: ShieldQuestionMark },
  evaluation_error: { verb: 'error in', icon: ShieldAlert },
};

/** Describes a decision in a few words, such as "denied by read-only". */
export function describeDecision({ action, policy, changed }: Decision): string {
  return `${changed?.length === 0 ? 'left as it was by' : STYLES[action].verb} ${policy}`;
}

export const pickDecisionIcon = ({ action }: Decision): IconNode => STYLES[action].icon;

export function pickDecisionTone(decision: Decision): 'plain' | 'warn' | 'bad' {
  if (isBlocking(decision)) return 'bad';
  return decision.action === 'allow' || decision.action === 'audit' ? 'plain' : 'warn';
}
