/** Works out how far the results of a call and its sub-calls can be trusted. */
import type { JsonObject } from '../../formats/json';
import { listTexts } from '../../formats/whole-value';
import { READ_RESULT, RUN_CODE } from '../conversation/call';
import { isClipped, SUB_CALL_TEXT_LENGTH } from '../conversation/clip';
import type { CallState, SubCall, ToolMessage } from '../conversation/message';
import { isTrusted, type Source } from '../conversation/source';
import type { Passage } from './passage';
import { noInputs, type Inputs, type StoredValues } from './stored-values';

/** A tool's message, with the arguments that its reply holds for it. */
export type DirectCall = ToolMessage & { arguments: JsonObject };

export interface CallTrace {
  /** The results that exist so far, with the direct call's last. */
  passages: Passage[];
  resultSource: Source;
}

interface CallNode {
  call: DirectCall | SubCall;
  caller?: CallNode;
  inputs: Inputs;
}

/** The model chooses what these built-in tools return: it writes the script, or says where to cut a result. */
const MODEL_DIRECTED_TOOLS = [RUN_CODE, READ_RESULT];

/** The call may still be running. What it has written is added to `storedValues`. */
export function traceCall(direct: DirectCall, storedValues: StoredValues): CallTrace {
  const root = createNode(direct);
  root.inputs.hasOutsideContent ||= direct.resultSource === 'outside';
  root.inputs.hasModelContent ||= direct.resultSource === 'model';
  const nodes = new Map<string | undefined, CallNode>();

  for (const subCall of direct.acts ?? []) {
    const caller = nodes.get(subCall.within) ?? root;
    const node = createNode(subCall, caller);
    nodes.set(subCall.id, node);
    const reads = [{ ...noInputs(), ...findOwnContent(subCall) }];
    if (subCall.host && !subCall.running)
      reads.push(...storedValues.follow(subCall, caller.call.name ?? '', caller.inputs));
    // What a sub-call reads can reach the result of every call around it.
    for (let reader: CallNode | undefined = node; reader; reader = reader.caller)
      for (const read of reads) addInputs(reader.inputs, read);
  }

  const results = [...nodes.values(), root].flatMap((node) => toPassages(node, direct.id));
  return { passages: [...listEdits(direct), ...results], resultSource: sourceOf(root.inputs) };
}

function createNode(call: DirectCall | SubCall, caller?: CallNode): CallNode {
  const untrusted = Object.entries(call.arguments).flatMap(([name, value]) => {
    const from = call.argumentSources?.[name]?.from;
    return isTrusted(from) ? [] : { from, value };
  });
  const own = findOwnContent(call);
  // A tool that has read outside content may have built the arguments out of that content.
  const mayBeFromOutside = untrusted.length > 0 && !!caller?.inputs.hasOutsideContent;
  const inputs = {
    hasOutsideContent:
      own.hasOutsideContent || mayBeFromOutside || untrusted.some(({ from }) => from === 'outside'),
    // The rest of a clipped argument is unknown, so a repeat of it could not be recognised.
    hasModelContent: own.hasModelContent || untrusted.some(({ value }) => isClipped(value)),
    modelInputs: untrusted.map(({ value }) => value),
  };
  return { call, caller, inputs };
}

function findOwnContent(call: DirectCall | SubCall): Omit<Inputs, 'modelInputs'> {
  const { name = '', outside } = call;
  return {
    hasOutsideContent: !!outside,
    hasModelContent: 'host' in call ? name === 'model' : MODEL_DIRECTED_TOOLS.includes(name),
  };
}

function addInputs(target: Inputs, added: Inputs): void {
  target.hasOutsideContent ||= added.hasOutsideContent;
  target.hasModelContent ||= added.hasModelContent;
  if (added.modelInputs.length > 0)
    target.modelInputs = [...new Set([...target.modelInputs, ...added.modelInputs])];
}

function sourceOf({ hasOutsideContent, hasModelContent }: Inputs): Source {
  if (hasOutsideContent) return 'outside';
  return hasModelContent ? 'model' : 'tool';
}

function toPassages({ call, caller, inputs }: CallNode, message: string): Passage[] {
  const from = sourceOf(inputs);
  // An error often quotes what it was sent, or lists values that are not meant to be used.
  if (call.running || from === 'model' || (call.failure && from === 'tool')) return [];
  const content = caller ? withoutCutWord(call) : call.content;
  return [
    { text: content, source: { from, message }, isResult: true, modelInputs: inputs.modelInputs },
  ];
}

/** A clipped result may end in the middle of an address, which must not pass for a whole one. */
function withoutCutWord({ content }: CallState): string {
  if (!isClipped(content)) return content;
  const kept = content.slice(0, SUB_CALL_TEXT_LENGTH).replace(/\\[nrt"]/g, ' ');
  return kept.slice(0, Math.max(0, kept.lastIndexOf(' '), kept.lastIndexOf('"')));
}

/** What the user typed into an approval stays the user's when the tool passes it on. */
function listEdits({ arguments: args, argumentSources }: DirectCall): Passage[] {
  return Object.entries(args).flatMap(([name, value]) => {
    const source = argumentSources?.[name];
    return source?.edited ? { text: listTexts(value).join('\0'), source } : [];
  });
}
