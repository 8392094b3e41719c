import type { JsonObject } from '../../formats/json';
import type { Call } from '../conversation/call';
import type { Message, UserMessage } from '../conversation/message';
import type { Retrieval } from '../conversation/retrieval';
import type { ArgumentSource, ArgumentSources, ResultSource } from '../conversation/source';
import { findSource } from './match';
import type { Passage } from './passage';
import { StoredValues } from './stored-values';
import { traceCall, type DirectCall } from './trace-call';

const TYPED_IN_APPROVAL: ArgumentSource = { from: 'user', edited: true };

interface SourceOptions {
  /** The system prompt, without anything that a model put into it by a handoff. */
  system?: string;
  /** The id of the last message of the branch that was imported. It and those before it are outside content. */
  importedThrough?: string;
  /** The passages that the step was given, which are not on the branch yet if it is the turn's first. */
  retrieval?: Retrieval;
}

interface FindOptions {
  /** The direct call that is running. Its sub-calls may have given results that the branch does not have yet. */
  within?: DirectCall;
  /** The values that the user typed while approving the call. */
  typed?: readonly string[];
}

interface BranchIndex {
  passages: Passage[];
  storedValues: StoredValues;
}

/**
 * Works out where the arguments of a reply's calls came from. The calls of a reply run in parallel,
 * so the branch is the one before the reply, and no call sees the result of another.
 */
export class SourceFinder {
  readonly #branch: readonly Message[];
  readonly #options: SourceOptions;
  #index?: BranchIndex;

  constructor(branch: readonly Message[], options: SourceOptions = {}) {
    this.#branch = branch;
    this.#options = options;
  }

  find(args: JsonObject, { within, typed = [] }: FindOptions = {}): ArgumentSources {
    const entries = Object.entries(args);
    if (entries.length === 0) return {};
    const index = this.#getIndex();
    const passages = [
      ...typed.map((text) => ({ text, source: TYPED_IN_APPROVAL })),
      ...index.passages,
      ...(within ? traceCall(within, new StoredValues(index.storedValues)).passages : []),
    ];
    return Object.fromEntries(entries.map(([name, value]) => [name, findSource(value, passages)]));
  }

  /** The source of the values in a call's result, unless that is `tool`. */
  findResultSource(call: DirectCall): ResultSource | undefined {
    const storedValues = new StoredValues(call.acts && this.#getIndex().storedValues);
    const { resultSource } = traceCall(call, storedValues);
    return resultSource === 'outside' || resultSource === 'model' ? resultSource : undefined;
  }

  #getIndex(): BranchIndex {
    return (this.#index ??= indexBranch(this.#branch, this.#options));
  }
}

function indexBranch(
  branch: readonly Message[],
  { system = '', importedThrough, retrieval }: SourceOptions,
): BranchIndex {
  const passages: Passage[] = [{ text: system, source: { from: 'system' } }];
  const storedValues = new StoredValues();
  const lastImported = importedThrough ? branch.findIndex(({ id }) => id === importedThrough) : -1;
  let calls: readonly Call[] = [];

  for (const [position, message] of branch.entries()) {
    const { id, content } = message;
    const outside: ArgumentSource = { from: 'outside', message: id };
    if (message.role === 'assistant') calls = message.calls ?? [];
    if (message.role === 'assistant') passages.push(...listRetrieved(message.retrieval, outside));
    if (message.role === 'user') passages.push(...listAttachedTexts(message, outside));

    if (position <= lastImported) {
      passages.push({ text: content, source: outside, isResult: true });
    } else if (message.role === 'tool') {
      const args = calls.find((call) => call.id === (message.callId ?? call.id))?.arguments ?? {};
      passages.push(...traceCall({ ...message, arguments: args }, storedValues).passages);
    } else if (message.role === 'assistant') {
      // A summary may reword outside content. What else a model writes is no source.
      if (message.summary && passages.some(({ source }) => source.from === 'outside'))
        passages.push({ text: content, source: outside });
    } else if (message.role === 'system' || !message.repair) {
      // Paddock writes a request to repair a reply, and quotes the model in it.
      passages.push({ text: content, source: { from: message.role, message: id } });
    }
  }
  passages.push(...listRetrieved(retrieval, { from: 'outside' }));
  return { passages, storedValues };
}

function listRetrieved(retrieval: Retrieval | undefined, source: ArgumentSource): Passage[] {
  return retrieval?.passages.map(({ text }) => ({ text, source })) ?? [];
}

function listAttachedTexts({ attachments = [] }: UserMessage, source: ArgumentSource): Passage[] {
  return attachments.map((file) => ({
    text: 'text' in file ? `${file.name}\n${file.text}` : file.name,
    source,
  }));
}
