import type { ToolCallRequest } from '../../conversation/call';
import { resolveToolName } from './tool-name';
import { CALL_READERS, matchAt } from './forms';

/** The special tokens and tags with which model families mark a call, and only a call. */
const CALL_MARK = new RegExp(
  [
    String.raw`<(?:tool_call|function_call|tool_calls|function_calls|start_function_call)>`,
    String.raw`<function=`,
    String.raw`\[TOOL_CALLS\]`,
    String.raw`<\|(?:python_tag|python_start|tool_call|tool_call_start)\|>`,
    String.raw`<\|tool_call>`,
    String.raw`<｜tool▁calls?▁begin｜>`,
    String.raw`<\|(?:start\|>assistant to=|channel\|>\w+ to=)`,
    String.raw`^\x60{3}tool_(?:code|call)`,
  ].join('|'),
  'gim',
);

/** What models put between and around the calls that they write. */
const WRAPPING = new RegExp(
  `(?:${[
    String.raw`[\s,;]+`,
    String.raw`\x60{3}(?:json|xml|tool_call|tool_code)?`,
    String.raw`</?(?:tool_calls?|function_calls?|tools|(?:start|end)_function_call)>`,
    String.raw`\[TOOL_CALLS\]`,
    String.raw`<\|(?:python_(?:tag|start|end)|tool_call(?:_start|_end)?|eo[mt]_id|call|end|im_end)\|>`,
    String.raw`<\|tool_call>|<tool_call\|>`,
    String.raw`<｜(?:tool▁calls?▁(?:begin|end)|end▁of▁sentence)｜>`,
  ].join('|')})*`,
  'iy',
);

/** Words before a call that show that the model is describing the call, and not making it. */
const EXPLAINS =
  /\b(?:example|e\.g|format|syntax|template|looks? like|like (?:this|so)|such as|would|could|you (?:can|may|should|need|write|send|call|use)|to call|how to|do not|don't|never)\b/i;

/**
 * The calls that a model wrote as text, or `undefined` if the text makes none. A text makes calls
 * if it is nothing but calls, or if it ends with calls in a model family's own markup. Every call must
 * be to an offered tool. A call that is quoted, explained or followed by prose is never returned.
 */
export function readWrittenCalls(
  text: string,
  offered: readonly string[],
): ToolCallRequest[] | undefined {
  const whole = readCallsToEnd(text, 0, offered, { allowsPython: startsLikePythonCall(text) });
  if (whole) return whole;
  // Only the first mark is tried: if that call is quoted or broken, running the later ones would run part of a plan.
  const mark = matchAt(CALL_MARK, text, 0);
  if (!mark || isQuotedOrExplained(text.slice(0, mark.index))) return undefined;
  return readCallsToEnd(text, mark.index, offered, { allowsPython: true });
}

/** A bare `name(…)` may be an answer about code, so without markup only Llama's bracketed list is read as Python. */
function startsLikePythonCall(text: string): boolean {
  return /^\s*\[/.test(text);
}

function isQuotedOrExplained(before: string): boolean {
  const isInsideCode = (before.match(/`+/g) ?? []).length % 2 === 1;
  const lastParagraph =
    before
      .trimEnd()
      .split(/\n\s*\n/)
      .at(-1) ?? '';
  const lastSentence = lastParagraph.split(/(?<=[.!?])\s+(?=\p{Lu})/u).at(-1) ?? '';
  return isInsideCode || /(^|\n)>[^\n]*$/.test(before) || EXPLAINS.test(lastSentence);
}

function readCallsToEnd(
  text: string,
  start: number,
  offered: readonly string[],
  { allowsPython }: { allowsPython: boolean },
): ToolCallRequest[] | undefined {
  const readers = CALL_READERS.filter(({ isPython }) => allowsPython || !isPython);
  const calls: ToolCallRequest[] = [];
  let position = skipWrapping(text, start);
  while (position < text.length) {
    let parsed;
    for (const { read } of readers) parsed ??= read(text, position);
    if (!parsed?.calls.length) return undefined;
    for (const call of parsed.calls) {
      if (!call || !resolveToolName(call.name, offered)) return undefined;
      calls.push(call);
    }
    position = skipWrapping(text, parsed.end);
  }
  return calls.length > 0 ? calls : undefined;
}

function skipWrapping(text: string, position: number): number {
  return position + (matchAt(WRAPPING, text, position)?.[0].length ?? 0);
}
