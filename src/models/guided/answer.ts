/** How a guided step ends when it makes no call: what the model is told to say, and how it is asked. */
import type { Chunk, ModelRequest, ToolSpec } from '../../agent';
import type { JsonObject } from '../../formats/json';
import type { Asker } from './asker';
import { endedInFailure, listCallsTo } from './attempts';
import { isAbout } from './fit';
import type { Goal } from './goals';
import { findExtremeItem, findMainList, findNamedItems } from './lists';
import { probablyWrites, takesEmail, takesIdentifier, type Parameter } from './parameters';
import { ASK_FOR_SHORT_ANSWER, askForMessage, instructAnswer, type AnswerBrief } from './questions';
import { isEmptyResult } from './recovery';
import { pointOutRow } from './sql';
import { withInstruction, type PastCall, type Transcript } from './transcript';

/** Unless the chat sets a temperature, an answer from results uses this one, so that the values are copied exactly. */
const ANSWER_TEMPERATURE = 0.1;
const MAX_REMINDER_CHARS = 400;
const MAX_LIST_CHARS = 1500;

/** A tool for the user's request, and the values without which it cannot be called. */
export interface BlockedGoal {
  tool: ToolSpec;
  missing: Parameter[];
}

/** Whether a goal cannot be met without the user. A model may know for itself what another tool that only reads would give. */
export function awaitsUser({ tool, missing }: BlockedGoal): boolean {
  return probablyWrites(tool) || missing.some((one) => takesIdentifier(one) || takesEmail(one));
}

/** Chooses the kind of answer. `goals` are those whose failure the user must hear of. */
export function chooseBrief(
  transcript: Transcript,
  tools: readonly ToolSpec[],
  goals: readonly Goal[],
  blocked?: BlockedGoal,
): AnswerBrief {
  const { turnCalls } = transcript;
  const writers = tools.filter(probablyWrites).map(({ name }) => name);
  const hasFailed = (name: string): boolean => endedInFailure(name, transcript);
  if (writers.some(hasFailed)) return { kind: 'failure', failedTools: writers.filter(hasFailed) };
  const question = blocked && ({ kind: 'question', missing: blocked.missing } as const);
  const needsUser = !!blocked && awaitsUser(blocked);
  // A call without arguments that failed only shows that the user must say what to look for.
  const hasArguments = turnCalls.some((call) => Object.keys(call.arguments).length > 0);
  if (question && needsUser && !hasArguments) return question;

  const results = turnCalls.filter(
    (call) => !call.failure && (writers.includes(call.name) || !isEmptyResult(call)),
  );
  const isFruitless = (name: string): boolean =>
    hasFailed(name) ||
    (listCallsTo(name, transcript).length > 0 && !results.some((call) => call.name === name));
  const relevant =
    results.length > 0 ? goals.map(({ tool }) => tool) : turnCalls.map(({ name }) => name);
  const failedTools = [...new Set(relevant)].filter(hasFailed);
  // If the model chose the wrong tool for a goal, the result of a source may still hold what was wanted.
  const found = results.map(({ result }) => result).join(' ');
  const mayHaveAnswer =
    results.length > 0 &&
    (goals.length === 0 || goals.some((goal) => !isFruitless(goal.tool) || isAbout(goal, found)));
  if (!mayHaveAnswer && failedTools.length > 0) return { kind: 'failure', failedTools };
  if (!mayHaveAnswer && relevant.some(isFruitless)) return { kind: 'nothing-found' };

  if (question && (needsUser || results.length === 0)) return question;
  if (results.length > 0) return briefResults(transcript, failedTools);
  return { kind: transcript.hasPassages ? 'passages' : 'no-tool' };
}

function briefResults(transcript: Transcript, failedTools: string[]): AnswerBrief {
  const { latestCalls } = transcript;
  const isShort = (line: string): boolean => !!line && line.length <= MAX_REMINDER_CHARS;
  const pointers = latestCalls
    .map((call) => pointOutRow(call) || pointOutItems(call, transcript))
    .filter(isShort);
  const choice = pointers.length === 0 && findChoiceToOffer(transcript);
  if (choice) return choice;
  const asksForDate = /\b(when|date|day|due)\b/i.test(transcript.userTexts.at(-1) ?? '');
  const hasDate = asksForDate && latestCalls.some(({ result }) => /\d{4}-\d\d-\d\d/.test(result));
  const rules = [hasDate ? 'A date must have its year.' : '', findReplyRules(transcript)];
  return { kind: 'results', failedTools, pointers, rules: rules.filter(isShort) };
}

/** The user is to pick an item if the latest result is a short list, and the system prompt says "ask which …". */
function findChoiceToOffer({ latestCalls, systemTexts }: Transcript): AnswerBrief | undefined {
  const items = findMainList(latestCalls.at(-1)?.result ?? '');
  const [choice] =
    /(?<=\bask (?:them |the \w+ )?)which [^.,\n]+/i.exec(systemTexts.join('\n')) ?? [];
  const isShortList = items.length > 0 && formatItems(items).length <= MAX_LIST_CHARS;
  return choice && isShortList ? { kind: 'choice', choice, items } : undefined;
}

/** A small model neither searches nor compares reliably, so it is told which items of a list the user means. */
function pointOutItems(call: PastCall, transcript: Transcript): string {
  const extreme = findExtremeItem(call, transcript);
  if (extreme)
    return `This has the ${extreme.isHighest ? 'highest' : 'lowest'} ${extreme.key}: ${quoteJson(extreme.item)}`;
  const named = findNamedItems(call, transcript).map(quoteJson);
  return named.length > 0 ? `This matches the request best: ${named.join(' ')}` : '';
}

/** The item stands outside its `<result>` tag, so it must not be able to open one. */
function quoteJson(item: JsonObject): string {
  return JSON.stringify(item).replaceAll('<', '&lt;');
}

/** The clauses of the system prompt that say how to reply, such as "answer briefly". */
function findReplyRules({ systemTexts }: Transcript): string {
  const rules = systemTexts
    .join('\n')
    .match(/(?<=^|[.,] |and |then )(ask|answer|reply|say) [^.,\n]+/gim);
  return rules ? `Also: ${rules.join('; ')}.` : '';
}

/** Has the model write the answer, and ends the step. */
export async function* writeAnswer(
  asker: Asker,
  request: ModelRequest,
  transcript: Transcript,
  brief: AnswerBrief,
): AsyncGenerator<Chunk, void> {
  if (!request.format && brief.kind === 'passages' && asksForFact(transcript.ownWords)) {
    const { short_answer: answer } = yield* asker.ask(ASK_FOR_SHORT_ANSWER);
    yield* [{ type: 'text', text: typeof answer === 'string' ? answer : '' }, asker.done];
    return;
  }
  if (!request.format && !['results', 'no-tool', 'passages'].includes(brief.kind)) {
    const { message_to_user: message } = yield* asker.ask(askForMessage(brief));
    const list = brief.kind === 'choice' ? `${formatItems(brief.items)}\n` : '';
    yield { type: 'text', text: list + (typeof message === 'string' ? message : '') };
    yield asker.done;
    return;
  }
  const instruction = request.format ? 'Now answer, in JSON.' : instructAnswer(brief);
  const copiesValues = transcript.turnCalls.length > 0 || brief.kind === 'passages';
  yield* asker.send({
    ...request,
    messages: withInstruction(transcript, instruction),
    tools: [],
    options: { ...(copiesValues && { temperature: ANSWER_TEMPERATURE }), ...request.options },
  });
}

/** Whether a message is a question that one sentence can answer. */
function asksForFact(words: string): boolean {
  const isQuestion = /[?？]\s*$|^(who|what|when|where|which|how)\b/i.test(words);
  return (
    isQuestion && !/\b(summar\w+|explain|describe|list|compare|steps|how (do|can) i)\b/i.test(words)
  );
}

/** A small model leaves items out and mixes up their values, so the list is copied from the result. */
function formatItems(items: readonly JsonObject[]): string {
  const lines = items.map((item) =>
    Object.entries(item)
      .filter(([, value]) => typeof value !== 'object')
      .map(([key, value]) => `${key}: ${JSON.stringify(value).replace(/^"|"$/g, '')}`)
      .join(', '),
  );
  return lines.map((line) => `- ${line}\n`).join('');
}
