/** The signs that a model cannot make native calls. Each must be one that a capable model does not show, because the fallback is remembered. */
import { canonicalJson, isJsonObject } from '../../formats/json';
import { QUERY_SQL, SEARCH_DOCUMENTS, type Call, type ToolCallRequest } from '../conversation/call';
import type { Message, RetryReason } from '../conversation/message';
import { limitOf } from '../conversation/settings';
import { isHandoff } from '../turn/toolbox';
import type { StepContext } from '../turn/turn';
import { findWrittenCalls } from './interpret';
import type { ModelResponse } from './request';

const DESCRIBED_CALL = /"name"\s*:[^{}]*"(arguments|parameters)"\s*:/;

/** How a model answers when it takes a tool's result for a remark by the user. */
const PLEASANTRY =
  /^(you.re welcome|thanks|thank you)\b(\W*|\D*\b(else|more|other|further)\b\D*\b(help|assist)\D*)$/i;

interface FailedCall extends Call {
  replyId: string;
  brokeSchema: boolean;
}

/** Says why a response must be asked for again with the fallback model, if it must. */
export function findFallbackReason(
  context: StepContext,
  response: ModelResponse,
  branch: readonly Message[],
): RetryReason | undefined {
  const { last, calls, text } = response;
  if (!last || context.toolbox.specs.length === 0) return undefined;
  if (last.type === 'failed') {
    const { kind } = last.failure;
    return calls.length === 0 && (kind === 'no-tools' || kind === 'broken-call') ? kind : undefined;
  }
  // A capable model's calls fail too, so a failure alone is no sign.
  const failed = listUncorrectedCalls(branch);
  if (calls.some((call) => repeatsCall(context, call, branch))) return 'ignored-result';
  if (calls.length > 0) {
    const hasFailedTwice = new Set(failed.map(({ replyId }) => replyId)).size > 1;
    const isMalformed = (call: FailedCall): boolean =>
      call.brokeSchema || hasUndeclaredArgument(call, context);
    const handsOverGuess =
      context.toolbox.specs.some(
        (spec) => isHandoff(spec) && calls.some(({ name }) => name === spec.name),
      ) && failed.some((call) => failedOnGuess(call, branch));
    return (hasFailedTwice && failed.some(isMalformed)) || handsOverGuess
      ? 'failed-calls'
      : undefined;
  }
  if (last.reason === 'length' || context.settings.format) return undefined;
  if (findWrittenCalls(context, response)) return 'written-calls';
  if (!text.trim()) return 'empty';
  if (writesCallForUser(context, text, branch)) return 'written-calls';
  const hasGivenUp = failed.some(
    (call) => DESCRIBED_CALL.test(text) || hasUndeclaredArgument(call, context),
  );
  if (hasGivenUp) return 'failed-calls';
  return ignoresResult(context, text, branch) ? 'ignored-result' : undefined;
}

/**
 * Documents do not change during a turn, so the same search can only give the same passages. Another
 * call may be polling, up to the limit on repeats. The loop cannot enforce that limit on a client's tool,
 * because each of its results comes in a new request.
 */
function repeatsCall(
  { settings, history, hasClientCalls }: StepContext,
  { name, arguments: args }: ToolCallRequest,
  branch: readonly Message[],
): boolean {
  const isSame = (call: Call): boolean =>
    call.name === name && canonicalJson(call.arguments) === canonicalJson(args);
  const countSteps = (messages: readonly Message[]): number =>
    listSinceUserMessage(messages).filter(
      (message) => message.role === 'assistant' && message.calls?.some(isSame),
    ).length;
  if (name === SEARCH_DOCUMENTS) return countSteps(branch) > 0;
  const servesClient = hasClientCalls !== undefined;
  return servesClient && countSteps(history) >= limitOf(settings, 'maxRepeats');
}

/** Whether a turn's first reply is only a call's JSON, or hands the user a query to run, although the user asked for neither. */
function writesCallForUser(
  { toolbox }: StepContext,
  text: string,
  branch: readonly Message[],
): boolean {
  const request = branch.at(-1);
  if (request?.role !== 'user' || /json|call|example|sql|query/i.test(request.content))
    return false;
  const isOnlyCall =
    /^(```\w*\s*)?\{.*\}\s*(```)?$/s.test(text.trim()) && DESCRIBED_CALL.test(text);
  return (
    isOnlyCall ||
    (toolbox.specs.some(({ name }) => name === QUERY_SQL) && /\bSELECT\b.*\bFROM\b/s.test(text))
  );
}

/** Whether the reply to a tool's result is a pleasantry in place of an answer, a tool's bare name, or a call's JSON that nobody asked to see. */
function ignoresResult(
  { toolbox }: StepContext,
  text: string,
  branch: readonly Message[],
): boolean {
  if (branch.at(-1)?.role !== 'tool') return false;
  const request = branch.findLast(({ role }) => role === 'user')?.content ?? '';
  const [firstLine] = text.trim().split('\n', 1);
  return (
    (PLEASANTRY.test(text.trim()) && request.includes('?')) ||
    toolbox.specs.some(({ name }) => name === firstLine && name.includes('_')) ||
    (DESCRIBED_CALL.test(text) && !/json|call|example/i.test(request))
  );
}

/** Whether the call's error quotes an argument that nothing before the call had mentioned. */
function failedOnGuess(call: FailedCall, branch: readonly Message[]): boolean {
  const position = branch.findIndex(({ id }) => id === call.replyId);
  const mentions = (messages: readonly Message[], value: string): boolean =>
    messages.some(({ content }) => content.toLowerCase().includes(value.toLowerCase()));
  const results = branch.filter((message) => message.role === 'tool' && message.callId === call.id);
  return Object.values(call.arguments).some(
    (value) =>
      typeof value === 'string' &&
      mentions(results, value) &&
      !mentions(branch.slice(0, position), value),
  );
}

/** The calls of this turn that ended in an error, to tools that have given no result in this turn. */
function listUncorrectedCalls(branch: readonly Message[]): FailedCall[] {
  const turn = listSinceUserMessage(branch);
  const results = turn.filter((message) => message.role === 'tool');
  const succeeded = new Set(results.filter(({ failure }) => !failure).map(({ name }) => name));
  return turn
    .filter((message) => message.role === 'assistant')
    .flatMap(({ id: replyId, calls = [] }) =>
      calls.flatMap((call) => {
        const kind = results.find(({ callId }) => callId === call.id)?.failure?.kind;
        const brokeSchema = kind === 'bad-arguments';
        const isUncorrected = (brokeSchema || kind === 'error') && !succeeded.has(call.name);
        return isUncorrected ? [{ ...call, replyId, brokeSchema }] : [];
      }),
    );
}

function hasUndeclaredArgument(call: Call, { toolbox }: StepContext): boolean {
  const { properties, additionalProperties } =
    toolbox.specs.find(({ name }) => name === call.name)?.parameters ?? {};
  if (!isJsonObject(properties) || additionalProperties) return false;
  return Object.keys(call.arguments).some((key) => !Object.hasOwn(properties, key));
}

function listSinceUserMessage(branch: readonly Message[]): readonly Message[] {
  return branch.slice(branch.findLastIndex(({ role }) => role === 'user') + 1);
}
