import { READ_RESULT, type ModelCallRequest, type ToolCallRequest } from '../conversation/call';
import type { Ending } from '../conversation/message';
import type { StepContext } from '../turn/turn';
import { readWrittenCalls } from './written-calls/read';
import { resolveToolName } from './written-calls/tool-name';

/** A step either ends the turn or gives calls to run. `written` means that the calls were read out of the reply's text. */
export type StepResult =
  { ending: Ending } | { calls: readonly ModelCallRequest[]; written: boolean };

/** A complete reply, as the output policies left it. */
export interface JudgedReply {
  text: string;
  /** Empty if the policies did not let the thinking through. */
  thinking: string;
  calls: readonly ModelCallRequest[];
  finishReason: 'stop' | 'length';
}

/** Decides what follows from a complete reply: calls to run, or the end of the turn. */
export async function interpretReply(
  context: StepContext,
  reply: JudgedReply,
): Promise<StepResult> {
  const { settings, checkFormat, runsWrittenCalls } = context;
  const { text, calls, finishReason } = reply;
  if (calls.length > 0) return { calls: correctToolNames(context, calls), written: false };
  if (finishReason === 'length') return { ending: { kind: 'length' } };
  if (settings.format) {
    const faults = await checkFormat(text, settings.format);
    return { ending: faults.length > 0 ? { kind: 'malformed', faults } : { kind: 'answered' } };
  }
  const found = findWrittenCalls(context, reply);
  if (!found) return { ending: { kind: text.trim() ? 'answered' : 'empty' } };
  const writtenCalls = correctToolNames(context, found);
  return runsWrittenCalls
    ? { calls: writtenCalls, written: true }
    : { ending: { kind: 'written-calls', calls: writtenCalls } };
}

/** Calls at the end of the thinking count only if the reply has no text. */
export function findWrittenCalls(
  context: StepContext,
  { text, thinking }: Pick<JudgedReply, 'text' | 'thinking'>,
): ToolCallRequest[] | undefined {
  return readWrittenCalls(text.trim() ? text : thinking, listToolNames(context));
}

/** A name is corrected before policies see the call, so that they judge the tool that will run. */
function correctToolNames(
  context: StepContext,
  calls: readonly ModelCallRequest[],
): ModelCallRequest[] {
  const offered = listToolNames(context);
  return calls.map((call) => {
    const name = resolveToolName(call.name, offered) ?? call.name;
    return name === call.name ? call : { ...call, name, requestedName: call.name };
  });
}

function listToolNames({ toolbox: { specs } }: StepContext): string[] {
  return specs.length > 0 ? [...new Set([...specs.map(({ name }) => name), READ_RESULT])] : [];
}
