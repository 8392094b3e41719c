/** Decides which tools a request is for. Nothing here looks at arguments. */
import { isHandoff, QUERY_SQL, READ_RESULT, type Chunk, type ToolSpec } from '../../agent';
import { isJsonObject } from '../../formats/json';
import { findKeywords, sharesKeyword, splitWords } from '../../formats/keywords';
import type { Asker } from './asker';
import { listCallsTo } from './attempts';
import {
  describeUse,
  findCommandedTools,
  findOpeningTools,
  findSpecificKeywords,
  findSubjectKeywords,
  isAbout,
  isEffectWanted,
  isMentioned,
  matchesByWords,
  seemsToFit,
} from './fit';
import { listParameters, probablyWrites, searchesByName, takesDate } from './parameters';
import { mentionsDay } from './quantities';
import { askForGoals, askForRemainder, NOTHING } from './questions';
import { foundNothing } from './recovery';
import type { Transcript } from './transcript';

/** A tool that gives something that the user wants. */
export interface Goal {
  tool: string;
  /** What the user wants from the tool, in the model's words. */
  wanted: string;
  /** The model named this after another goal. Such a goal is often only a detail of the first. */
  isSecondary?: boolean;
}

/** The tools for the user's request, in the order in which to use them. */
export async function* chooseGoals(
  asker: Asker,
  transcript: Transcript,
  tools: readonly ToolSpec[],
): AsyncGenerator<Chunk, Goal[]> {
  const goals = yield* askAndConfirm(asker, transcript, tools);
  const tool = tools.find(({ name }) => name === goals[0]?.tool);
  if (!tool || probablyWrites(tool) || tools.length === 1) return goals;
  const needsDate = listParameters(tool).some((one) => one.isRequired && takesDate(one));
  if (!needsDate || mentionsDay(transcript.userTexts.join(' '))) return goals;
  // A user who asks for a date does not want a tool that must be given one. The model's second choice is often right.
  const second = yield* askAndConfirm(
    asker,
    transcript,
    tools.filter((other) => other !== tool),
  );
  return second.length > 0 ? second : goals;
}

async function* askAndConfirm(
  asker: Asker,
  transcript: Transcript,
  tools: readonly ToolSpec[],
): AsyncGenerator<Chunk, Goal[]> {
  if (tools.length === 0) return [];
  const { needs } = yield* asker.ask(askForGoals(tools));
  const goals: Goal[] = [];
  for (const [index, need] of (Array.isArray(needs) ? needs.filter(isJsonObject) : []).entries()) {
    const tool = tools.find(({ name }) => name === need.tool);
    const wanted = typeof need.what === 'string' ? need.what.trim() : '';
    if (!tool || wanted === NOTHING || goals.some((goal) => goal.tool === tool.name)) continue;
    const isConfirmed = probablyWrites(tool)
      ? (matchesByWords(wanted, tool, transcript) ||
          (index === 0 && isMentioned(tool, transcript))) &&
        (yield* isEffectWanted(asker, transcript, tool))
      : matchesByWords(wanted, tool, transcript) ||
        (index === 0 && (yield* seemsToFit(asker, transcript, tools, tool, wanted)));
    if (!isConfirmed && index === 0) break;
    const isSecondary = goals.length > 0 && !probablyWrites(tool);
    if (isConfirmed) goals.push({ tool: tool.name, wanted, isSecondary });
  }
  goals.push(...findOverlookedGoal(goals, transcript, tools));
  for (const { name } of findCommandedTools(transcript, tools, goals))
    goals.push({ tool: name, wanted: '' });
  const opening = goals.length > 0 ? findOpeningTools(transcript, tools) : [];
  const handoffs = tools.filter(isHandoff).map(({ name }) => name);
  // A handoff ends this agent's part, so it comes last.
  return [
    ...opening.map((tool) => ({ tool, wanted: '' })),
    ...goals.filter(({ tool }) => !opening.includes(tool) && !handoffs.includes(tool)),
    ...goals.filter(({ tool }) => handoffs.includes(tool)),
  ];
}

/** Whether a goal's tool found nothing although another tool did, or only looked up a name when something else was wanted. */
export function wasWrongGoal(goal: Goal, tool: ToolSpec, transcript: Transcript): boolean {
  const results = transcript.turnCalls.filter((call) => !call.failure && !foundNothing(call));
  if (probablyWrites(tool) || results.length === 0) return false;
  const calls = listCallsTo(tool.name, transcript);
  if (calls.length > 0 && calls.every(foundNothing)) return true;
  const known = [tool.description, ...results.map(({ result }) => result)].join(' ');
  return searchesByName(tool) && results.length === 1 && !isAbout(goal, known);
}

/** Whether the calls of this turn have not yet given what a goal is about. */
export function isStillOpen(
  goal: Goal,
  transcript: Transcript,
  tools: readonly ToolSpec[],
): boolean {
  if (!goal.isSecondary) return true;
  // A query gives every detail of its question, so another tool follows only if the user used its verb.
  const hasQueried = transcript.turnCalls.some(({ name }) => name === QUERY_SQL);
  if (hasQueried && !sharesKeyword(splitWords(goal.tool)[0] ?? '', transcript.ownWords))
    return false;
  const covered = findCoveredKeywords(transcript, tools);
  return (
    !transcript.turnCalls.some(({ name }) => name === goal.tool) &&
    !findSubjectKeywords(goal.wanted).some((word) => covered.has(word))
  );
}

/**
 * A further tool, if the results so far leave a part of the request open. A small model always finds
 * something more to do, so it is offered only tools that match words of the request that nothing has covered.
 */
export async function* chooseFurtherGoal(
  asker: Asker,
  transcript: Transcript,
  tools: readonly ToolSpec[],
): AsyncGenerator<Chunk, ToolSpec | undefined> {
  const request = transcript.userTexts.at(-1) ?? '';
  const covered = findCoveredKeywords(transcript, tools);
  const open = findSpecificKeywords(request).filter((word) => !covered.has(word));
  const candidates = tools.filter((tool) => {
    if (transcript.turnCalls.some(({ name }) => name === tool.name)) return false;
    const described = findKeywords(describeUse(tool, transcript));
    // The parts of a long result that match the request are already in the prompt.
    return tool.name !== READ_RESULT && open.some((word) => described.has(word));
  });
  if (candidates.length === 0) return undefined;
  const reply = yield* asker.ask(askForRemainder(candidates, request));
  const tool = candidates.find(({ name }) => name === reply.tool);
  return tool && (!probablyWrites(tool) || (yield* isEffectWanted(asker, transcript, tool)))
    ? tool
    : undefined;
}

/** The words of this turn's calls: their tools, their arguments and their results. */
function findCoveredKeywords({ turnCalls }: Transcript, tools: readonly ToolSpec[]): Set<string> {
  const texts = turnCalls.map(({ name, arguments: args, result }) => {
    const description = tools.find((tool) => tool.name === name)?.description;
    return [name, description, JSON.stringify(args), result].join(' ');
  });
  return findKeywords(texts.join(' '));
}

/** A model may name the first tool of a chain in place of the last. The last is then the one named after what is wanted. */
function findOverlookedGoal(
  goals: readonly Goal[],
  transcript: Transcript,
  tools: readonly ToolSpec[],
): Goal[] {
  const [first] = goals;
  const chosen = tools.find(({ name }) => name === first?.tool);
  if (!first || !chosen || matchesByWords(first.wanted, chosen, transcript)) return [];
  const [namesake, ...others] = tools.filter(
    (tool) => !probablyWrites(tool) && isAbout(first, tool.name),
  );
  const isNew =
    namesake && others.length === 0 && !goals.some(({ tool }) => tool === namesake.name);
  return isNew ? [{ tool: namesake.name, wanted: first.wanted, isSecondary: true }] : [];
}
