import { fingerprint } from '../../formats/fingerprint';
import type { Call, ModelCallRequest } from '../conversation/call';
import type { Message } from '../conversation/message';

/** Gives each call an id that is unique on the branch. The server's id is kept unless it is a repeat, as it is on some servers. */
export function assignCallIds(
  requests: readonly ModelCallRequest[],
  branch: readonly Message[],
  newId: () => string,
): Call[] {
  const usedIds = new Set(
    branch.flatMap((message) => (message.role === 'tool' ? [message.callId] : [])),
  );
  return requests.map((request) => {
    const id = request.id && !usedIds.has(request.id) ? request.id : hashToCallId(newId());
    usedIds.add(id);
    const { name, arguments: args, requestedName } = request;
    return { id, name, arguments: args, ...(requestedName && { requestedName }) };
  });
}

/** Mistral's templates accept only ids of nine letters and digits. */
export function hashToCallId(unique: string): string {
  return fingerprint(unique).slice(-9);
}
