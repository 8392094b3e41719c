/** Follows values through the chat's files and the tools' stored values. */
import { isJsonObject, parseJson, type Json } from '../../formats/json';
import type { SubCall } from '../conversation/message';

/** What has flowed into a call, and so may be in its result or in what it writes. */
export interface Inputs {
  hasOutsideContent: boolean;
  /** A model wrote some of the content freely, as a script or as an answer to `host.model`. */
  hasModelContent: boolean;
  /** The arguments that the model made up. */
  modelInputs: Json[];
}

export const noInputs = (): Inputs => ({
  hasOutsideContent: false,
  hasModelContent: false,
  modelInputs: [],
});

const UNKNOWN_ORIGIN: Inputs = { ...noInputs(), hasOutsideContent: true };

interface Write {
  /** What a read of the value gives, as JSON text. */
  content: string;
  inputs: Inputs;
}

/**
 * The values that the calls of one branch have written. Anything else that a call reads was uploaded,
 * imported, or written on another branch or in another chat, and so counts as outside content.
 */
export class StoredValues {
  /** For the chat's folder and for each tool's store, the last write to each name. */
  readonly #stores: Map<string, Map<string, Write>>;

  constructor(earlier?: StoredValues) {
    const stores = earlier ? [...earlier.#stores] : [];
    this.#stores = new Map(stores.map(([owner, writes]) => [owner, new Map(writes)]));
  }

  /** Notes what a host call of `tool` writes, and returns the inputs of the values that it reads. */
  follow(hostCall: SubCall, tool: string, toolInputs: Inputs): Inputs[] {
    const { name, arguments: args, content, failure } = hostCall;
    if (name === 'program') return args.files ? [UNKNOWN_ORIGIN] : [];
    const [kind, action] = name.split('.');
    if (kind === 'tables') return [UNKNOWN_ORIGIN];
    if (kind !== 'files' && kind !== 'store') return [];
    const writes = this.#open(kind === 'files' ? kind : `${kind} ${tool}`);
    const key = JSON.stringify(args.name ?? args.key);
    const inputsOf = (write: Write | undefined): Inputs => write?.inputs ?? UNKNOWN_ORIGIN;

    switch (action) {
      case 'write':
      case 'set':
        if (!failure)
          writes.set(key, { content: JSON.stringify(args.text ?? args.value), inputs: toolInputs });
        return [];
      case 'read':
      case 'get': {
        // The error for a missing file lists the names of the others.
        if (failure) return [...writes.values()].map(inputsOf);
        if (content === 'null') return [];
        const write = writes.get(key);
        return [inputsOf(write?.content === content ? write : undefined)];
      }
      case 'list':
      case 'keys': {
        if (failure) return [];
        const items = parseJson(content);
        if (!Array.isArray(items)) return [UNKNOWN_ORIGIN];
        const names = items.map((item) => (isJsonObject(item) ? item.name : item));
        return names.map((listed) => inputsOf(writes.get(JSON.stringify(listed))));
      }
      default:
        return [];
    }
  }

  #open(owner: string): Map<string, Write> {
    const writes = this.#stores.get(owner) ?? new Map<string, Write>();
    this.#stores.set(owner, writes);
    return writes;
  }
}
