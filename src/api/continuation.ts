/**
 * A turn may run the agent's own tools, or hand over, before it calls a client's tool. The client
 * never sees those steps, and the server keeps nothing. So the steps travel, encrypted, in the id of
 * the client's call, and come back with the client's next request.
 */
import { createCipheriv, createDecipheriv, createHash, randomBytes } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Message, ToolMessage } from '../agent';

const CIPHER = 'aes-256-gcm';
const [IV_BYTES, TAG_BYTES] = [12, 16];
const PREFIX = 'call_steps_';

/** The model's name and the user's message. Steps open only for the turn that they belong to. */
type TurnIdentity = readonly [model: string, userMessage: string];

export class Continuations {
  readonly #key: Buffer;

  /** Without a secret, only this process can open what it seals. */
  constructor(secret?: string) {
    this.#key = secret ? createHash('sha256').update(secret).digest() : randomBytes(32);
  }

  /** Gives the id for a client's call. */
  seal(steps: readonly Message[], turn: TurnIdentity): string {
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv(CIPHER, this.#key, iv).setAAD(Buffer.from(JSON.stringify(turn)));
    const sealed = Buffer.concat([
      cipher.update(deflateRawSync(JSON.stringify(steps))),
      cipher.final(),
    ]);
    return PREFIX + Buffer.concat([iv, cipher.getAuthTag(), sealed]).toString('base64url');
  }

  /** Gives no steps for an ordinary id, and `undefined` for steps that cannot be opened. */
  open(id: string, turn: TurnIdentity): Message[] | undefined {
    if (!id.startsWith(PREFIX)) return [];
    const bytes = Buffer.from(id.slice(PREFIX.length), 'base64url');
    try {
      const decipher = createDecipheriv(CIPHER, this.#key, bytes.subarray(0, IV_BYTES), {
        authTagLength: TAG_BYTES,
      })
        .setAAD(Buffer.from(JSON.stringify(turn)))
        .setAuthTag(bytes.subarray(IV_BYTES, IV_BYTES + TAG_BYTES));
      const packed = Buffer.concat([
        decipher.update(bytes.subarray(IV_BYTES + TAG_BYTES)),
        decipher.final(),
      ]);
      return JSON.parse(inflateRawSync(packed).toString()) as Message[];
    } catch {
      return undefined;
    }
  }
}

/** The part of a turn that the client does not get: the calls that ended here, and their results. */
export function listOwnSteps(
  added: readonly Message[],
  isPassedOn: (result: ToolMessage) => boolean,
): Message[] {
  const results = added
    .filter((message) => message.role === 'tool')
    .filter((result) => !isPassedOn(result));
  return added.flatMap((message): Message[] => {
    if (message.role === 'tool') {
      const { tape, logs, resultFiles, ending, ...result } = message;
      return results.includes(message) ? [result] : [];
    }
    if (message.role !== 'assistant') return [];
    const { id, parent, role, agent, masks } = message;
    const calls = message.calls?.filter((call) => results.some(({ callId }) => callId === call.id));
    // The client has the reply's text, and sends it back.
    return calls?.length ? [{ id, parent, role, agent, masks, calls, content: '' }] : [];
  });
}
