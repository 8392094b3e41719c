// Input is the whole history, judged again at each step. These make that behave as users expect.
import { unansweredMessages, type Mask, type Message } from '../agent';
import type { Json } from '../formats/json';
import { isRule, type Policy } from './policy';

/** Stands where the new messages stood, so that a policy on the last message blames no earlier one. */
const BLANK: Message = { id: 'blank', parent: null, role: 'user', content: '' };

/**
 * A step can bring several new messages: the results of calls made side by side, or one that was
 * stopped before it was judged. A rule that denies or redacts the last is asked about each.
 */
export function repeatForNewMessages(
  policies: readonly Policy[],
  messages: readonly Message[],
): readonly Policy[] {
  const { length } = unansweredMessages(messages);
  if (length < 2) return policies;
  return policies.flatMap((policy) => {
    const binds = isRule(policy) && (policy.action === 'deny' || policy.action === 'redact');
    if (!binds || !JSON.stringify(policy).includes('"field":"messages.-')) return policy;
    return Array.from({ length }, (_, index) => shifted(policy, length - 1 - index));
  });
}

function shifted(policy: Policy, by: number): Policy {
  return JSON.parse(JSON.stringify(policy), (key, value: Json) =>
    key === 'field' && typeof value === 'string'
      ? value.replace(/(?<=^messages\.-)\d+/, (index) => String(Number(index) + by))
      : value,
  ) as Policy;
}

/** After a denial, the earlier messages that are each denied on their own. They would block every later turn. */
export async function findDeniedMessages(
  messages: readonly Message[],
  isDenied: (messages: Message[]) => Promise<boolean>,
): Promise<Mask[]> {
  const earlier = messages.slice(0, messages.length - unansweredMessages(messages).length);
  const fixed = earlier.filter(({ role }) => role === 'system');
  const suspects = earlier.filter(({ role }) => role !== 'system');
  const denies = (some: Message[]): Promise<boolean> => isDenied([...fixed, ...some, BLANK]);

  /** By halves, so that a policy's server is asked a few times, and not once for each message. */
  async function among(some: Message[]): Promise<Message[]> {
    if (some.length === 0 || !(await denies(some))) return [];
    const half = some.length >> 1;
    return half === 0
      ? some
      : [...(await among(some.slice(0, half))), ...(await among(some.slice(half)))];
  }
  if (suspects.length === 0 || (await denies([]))) return [];
  return (await among(suspects)).map(({ id }) => ({ id, denied: true }));
}
