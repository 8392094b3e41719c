import { fingerprint } from '../../formats/fingerprint';
import { canonicalJson, type JsonObject } from '../../formats/json';
import type { ToolCallRequest } from '../conversation/call';
import { DIRECT_CALL_KEY } from '../conversation/recording';

const hashArguments = (args: JsonObject): string => fingerprint(canonicalJson(args));

/**
 * The key of a call's entry in a recording. The direct call has the key `call`. A sub-call adds
 * its name, a hash of its arguments and a number to its caller's key, as in
 * `call/fetch 0k3f9a1c7m2p4q 1`. Parallel sub-calls can start in any order, so the number counts
 * only the sub-calls that have the same name and arguments.
 */
export class RecordingKey {
  #value = DIRECT_CALL_KEY;
  readonly #buildKey: (args: JsonObject) => string;
  readonly #subCallCounts = new Map<string, number>();

  constructor(buildKey: (args: JsonObject) => string = () => DIRECT_CALL_KEY) {
    this.#buildKey = buildKey;
  }

  /** For a sub-call, the value is valid only after `setArguments`. */
  get value(): string {
    return this.#value;
  }

  forSubCall({ name, arguments: requested }: ToolCallRequest): RecordingKey {
    const signature = `${name} ${hashArguments(requested)}`;
    const number = (this.#subCallCounts.get(signature) ?? 0) + 1;
    this.#subCallCounts.set(signature, number);
    return new RecordingKey((args) => `${this.#value}/${name} ${hashArguments(args)} ${number}`);
  }

  /** Takes the arguments after redaction, because a hash of the originals could reveal a short secret. */
  setArguments(authorized: JsonObject): void {
    this.#value = this.#buildKey(authorized);
  }
}
