/** Checks a tool against the user's words. The model must name a tool even if none fits, so its choice alone is not enough. */
import type { Chunk, ToolSpec } from '../../agent';
import { findKeywords, sharesKeyword, splitWords } from '../../formats/keywords';
import { hasWholeValue } from '../../formats/whole-value';
import type { Asker } from './asker';
import { hasCodeOrEmail } from './mentions';
import { listParameters, probablyWrites } from './parameters';
import { askForFit, askForIntent, WHO_CAN_ANSWER } from './questions';
import { readRequest, type Transcript } from './transcript';

/** Words that describe almost any tool, and so say nothing about whether one fits. */
const VAGUE_WORDS = findKeywords(
  'get give given find list show tell know want need calculate retrieve fetch search look up out use check details information number name specific current about all one if it no not so there',
);
/** Signs that a request is about particular things: a name, a number, the user or the business, or text that is not plain English. */
const PARTICULARS = /[^.!?] \p{Lu}|\d|\b([Mm]y|[Oo]ur|[Yy]our|[Ww]e|I)\b|[^\p{ASCII}’]/u;
/** A verb that starts an order, with the first word of its object. */
const COMMAND =
  /(?:^|\b(?:please|and|then|you) )(?!please|then)(\p{L}+)(?= (?:the|that|this|it|them|my|our|his|her|an?|\S*\d\S*)\b)/giu;
/** A question about what words mean needs no tool, whatever names it holds. */
const DEFINITION = /\b(stands? for|mean|meaning of|define|difference between)\b/i;
const NEGATION = /\b(no|not|never|without|if|whether|before)\b|n['’]t\b/i;

/** Whether a text has a word for what a goal wants. */
export function isAbout({ wanted }: { wanted: string }, text: string): boolean {
  const keywords = findKeywords(text);
  return findSubjectKeywords(wanted).some((word) => keywords.has(word));
}

/** "The price of a saddle" is about a price, and must not match every tool for saddles. */
export function findSubjectKeywords(wanted: string): string[] {
  const subject = findSpecificKeywords(wanted.replace(/ (of|for|in|on|at|from|about) .*/, ''));
  return subject.length > 0 ? subject : findSpecificKeywords(wanted);
}

/** The model's choice stands if the tool is described with the same words. */
export function matchesByWords(wanted: string, tool: ToolSpec, transcript: Transcript): boolean {
  return isAbout({ wanted }, describeUse(tool, transcript));
}

export function isMentioned(tool: ToolSpec, transcript: Transcript): boolean {
  const request = readRequest(transcript);
  const described = findKeywords(describeUse(tool, transcript));
  return (
    hasCodeOrEmail(request) || findSpecificKeywords(request).some((word) => described.has(word))
  );
}

export async function* seemsToFit(
  asker: Asker,
  transcript: Transcript,
  tools: readonly ToolSpec[],
  tool: ToolSpec,
  wanted: string,
): AsyncGenerator<Chunk, boolean> {
  // A code or an email address is of no use to a model, except as an argument.
  if (hasCodeOrEmail(readRequest(transcript))) return true;
  if (tools.length > 1 && findInstructions(tool, transcript).length > 0) return true;
  // With one tool the model had no choice, so naming that tool says nothing.
  if (tools.length === 1) return (yield* asker.ask(askForFit(tool, wanted))).helps === true;

  const request = transcript.userTexts.at(-1) ?? '';
  const described = findKeywords(describeUse(tool, transcript));
  const sharedCount = findSpecificKeywords(request).filter((word) => described.has(word)).length;
  const numberCount = request.match(/\d[\d.,]*/g)?.length ?? 0;
  if (sharedCount >= 2 || numberCount >= 2) return true;
  const isGeneral =
    sharedCount === 0 &&
    (DEFINITION.test(request) || (!PARTICULARS.test(request) && transcript.userTexts.length === 1));
  return !isGeneral && (yield* asker.ask(WHO_CAN_ANSWER)).who === 'staff';
}

/** A tool that writes is used only if the user plainly names its action, or the model confirms that they want it. */
export async function* isEffectWanted(
  asker: Asker,
  transcript: Transcript,
  tool: ToolSpec,
): AsyncGenerator<Chunk, boolean> {
  const verbs = listVerbs(tool).join(' ');
  const { userTexts, answerTexts, calls, turnCalls } = transcript;
  // If the user is answering a question, their request is the message before.
  const isReply = /[?？]/.test(answerTexts.at(-1) ?? '') && calls.length === turnCalls.length;
  const request = userTexts.slice(isReply ? -2 : -1).join('\n');
  const naming = request.split(/[.!?\n]+\s*/).filter((sentence) => sharesKeyword(verbs, sentence));
  if (naming.length > 0 && !naming.some((sentence) => NEGATION.test(sentence))) return true;
  return (yield* asker.ask(askForIntent(tool))).user_wants === 'this done';
}

/** The tools that write and whose verb the user gives as an order, if no goal has that verb. A model can overlook one in a long request. */
export function findCommandedTools(
  { userTexts }: Transcript,
  tools: readonly ToolSpec[],
  goals: readonly { tool: string }[],
): ToolSpec[] {
  const writers = tools.filter(probablyWrites);
  const sentences = (userTexts.at(-1) ?? '').split(/[.!?\n]+\s+/);
  const commands = sentences.filter((sentence) => !NEGATION.test(sentence));
  return commands.flatMap((sentence) =>
    [...sentence.matchAll(COMMAND)].flatMap(([, verb = '']) => {
      const named = writers.filter((tool) => listVerbs(tool).includes(verb.toLowerCase()));
      return named.length === 1 && !goals.some(({ tool }) => tool === named[0]?.name) ? named : [];
    }),
  );
}

function listVerbs({ name, description }: ToolSpec): string[] {
  return [name, description].flatMap((text) => splitWords(text).slice(0, 1));
}

/** The tools that the system prompt or their own description says to call first, unless the chat has their result. */
export function findOpeningTools(transcript: Transcript, tools: readonly ToolSpec[]): string[] {
  const opening = tools.filter(
    (tool) =>
      !probablyWrites(tool) &&
      !transcript.calls.some(({ name, failure }) => name === tool.name && !failure) &&
      (/\bbefore any other\b/i.test(tool.description) ||
        findInstructions(tool, transcript).some((line) => /^\W*first\b/i.test(line))),
  );
  return opening.map(({ name }) => name);
}

/** The lines of the system prompt that name a tool. */
function findInstructions({ name }: ToolSpec, { systemTexts }: Transcript): string[] {
  return systemTexts
    .flatMap((text) => text.split('\n'))
    .filter((line) => hasWholeValue(name, line));
}

/** Everything that says what a tool is for. */
export function describeUse(tool: ToolSpec, transcript: Transcript): string {
  const choices = listParameters(tool).map(({ schema }) => JSON.stringify(schema.enum ?? ''));
  return [tool.name, tool.description, ...choices, ...findInstructions(tool, transcript)].join(' ');
}

export function findSpecificKeywords(text: string): string[] {
  return [...findKeywords(text)].filter((word) => !VAGUE_WORDS.has(word));
}
