// At the `input` point, the whole history is judged again at each step. These functions make that
// behave as users expect.
import { unansweredMessages, type Mask, type Message } from '../agent';
import type { Json } from '../formats/json';
import { isRule, type Policy } from './policy';

/**
 * Takes the place of the new messages, so that a policy about the last message does not blame an
 * earlier one.
 */
const BLANK_MESSAGE: Message = { id: 'blank', parent: null, role: 'user', content: '' };

/**
 * A step can bring several new messages: the results of parallel calls, or a message that was
 * stopped before it was judged. A rule that denies or redacts the last message is therefore copied,
 * once for each new message.
 */
export function repeatForNewMessages(
  policies: readonly Policy[],
  messages: readonly Message[],
): readonly Policy[] {
  const { length } = unansweredMessages(messages);
  if (length < 2) return policies;
  return policies.flatMap((policy) => {
    const isEnforcing = isRule(policy) && (policy.action === 'deny' || policy.action === 'redact');
    if (!isEnforcing || !JSON.stringify(policy).includes('"field":"messages.-')) return policy;
    return Array.from({ length }, (_, index) => shiftMessageIndexes(policy, length - 1 - index));
  });
}

function shiftMessageIndexes(policy: Policy, by: number): Policy {
  return JSON.parse(JSON.stringify(policy), (key, value: Json) =>
    key === 'field' && typeof value === 'string'
      ? value.replace(/(?<=^messages\.-)\d+/, (index) => String(Number(index) + by))
      : value,
  ) as Policy;
}

/**
 * After a denial, finds the earlier messages that are each denied on their own. Unless they are
 * masked, they would block every later turn.
 */
export async function findDeniedMessages(
  messages: readonly Message[],
  isDenied: (messages: Message[]) => Promise<boolean>,
): Promise<Mask[]> {
  const earlier = messages.slice(0, messages.length - unansweredMessages(messages).length);
  const systemMessages = earlier.filter(({ role }) => role === 'system');
  const suspects = earlier.filter(({ role }) => role !== 'system');
  const denies = (group: Message[]): Promise<boolean> =>
    isDenied([...systemMessages, ...group, BLANK_MESSAGE]);

  /**
   * Searches by halves, so that a policy's server is asked a few times rather than once for each
   * message.
   */
  async function bisect(group: Message[]): Promise<Message[]> {
    if (group.length === 0 || !(await denies(group))) return [];
    const half = group.length >> 1;
    return half === 0
      ? group
      : [...(await bisect(group.slice(0, half))), ...(await bisect(group.slice(half)))];
  }
  if (suspects.length === 0 || (await denies([]))) return [];
  return (await bisect(suspects)).map(({ id }) => ({ id, denied: true }));
}
