import type { Chunk, ToolCallRequest, ToolSpec } from '../../agent';
import { canonicalJson, isJsonObject, type Json, type JsonObject } from '../../formats/json';
import { sharesKeyword } from '../../formats/keywords';
import type { Asker } from './asker';
import { Evidence } from './evidence';
import { listFields } from './fields';
import { isArbitraryChoice } from './lists';
import { hasCodeOrEmail, hasFullName } from './mentions';
import {
  listParameters,
  probablyWrites,
  takesIdentifier,
  type Field,
  type Parameter,
} from './parameters';
import { askForArguments } from './questions';
import type { Transcript } from './transcript';

export interface FillOptions {
  /** The user asked for what this tool gives. */
  isGoal: boolean;
  /** The previous values led to an error or to an empty result. */
  isRetry: boolean;
  /** For each parameter that another tool was called for, the name of that tool. */
  sources: Record<string, string>;
}

export interface FilledCalls {
  /** The calls whose required arguments all come from the conversation. */
  calls: ToolCallRequest[];
  /** The required parameters for which the model gave no value, or one that the conversation does not support. */
  missing: Parameter[];
}

/** Asks the model for a tool's arguments, and drops every value that it has made up. */
export async function* fillArguments(
  asker: Asker,
  transcript: Transcript,
  tool: ToolSpec,
  tools: readonly ToolSpec[],
  { isGoal, isRetry, sources }: FillOptions,
): AsyncGenerator<Chunk, FilledCalls> {
  const parameters = listParameters(tool);
  if (parameters.length === 0) return { calls: [{ name: tool.name, arguments: {} }], missing: [] };
  const evidence = new Evidence(transcript, tool, tools, isGoal);
  const absent = parameters.filter((one) => one.isRequired && evidence.lacks(one));
  if (absent.length > 0) return { calls: [], missing: absent };
  const fields = listFields(tool, transcript, evidence, sources);
  const request = findRequestFor(tool, tools, transcript);
  // A search whose filters are all optional needs one, unless the user asked for the whole list.
  const filter = parameters.some(({ isRequired }) => isRequired)
    ? undefined
    : (parameters.find(takesIdentifier) ?? (isGoal ? undefined : parameters[0]));
  const needsFilter =
    !isGoal || isRetry || hasFullName(request) || hasCodeOrEmail(request) || /\d{3}/.test(request);

  const calls = new Map<string, ToolCallRequest>();
  const missing = new Set<Parameter>();
  for (const given of yield* proposeArguments(asker, tool, fields, { request, isRetry })) {
    const args = keepSupported(given, tool, evidence, transcript);
    const isUnfiltered = Object.keys(args).length === 0 && needsFilter;
    const lacking = isUnfiltered && filter ? [filter] : findLacking(args, fields, evidence);
    if (lacking.length === 0) calls.set(canonicalJson(args), { name: tool.name, arguments: args });
    for (const parameter of lacking) missing.add(parameter);
  }
  return { calls: [...calls.values()], missing: [...missing] };
}

function keepSupported(
  given: JsonObject,
  tool: ToolSpec,
  evidence: Evidence,
  transcript: Transcript,
): JsonObject {
  const entries = listParameters(tool).flatMap((parameter): [string, Json][] => {
    const value = given[parameter.name] ?? null;
    const isGuess =
      probablyWrites(tool) &&
      takesIdentifier(parameter) &&
      typeof value !== 'object' &&
      isArbitraryChoice(String(value), transcript);
    return evidence.supports(parameter, value) && !isGuess ? [[parameter.name, value]] : [];
  });
  return Object.fromEntries(entries);
}

/** The required parameters without a value. A model that lacks one id often moves another, so ids of unclear kind then count too. */
function findLacking(args: JsonObject, fields: readonly Field[], evidence: Evidence): Parameter[] {
  const required = fields.map(({ parameter }) => parameter).filter(({ isRequired }) => isRequired);
  const isFree = (one: Parameter): boolean =>
    fields.some(({ parameter, choices }) => parameter === one && choices.length === 0);
  const isAbsent = ({ name }: Parameter): boolean => !Object.hasOwn(args, name);
  const ids = required.filter(takesIdentifier).map(({ name }) => args[name]);
  const hasRepeatedId = ids.some((id, index) => typeof id === 'string' && ids.indexOf(id) < index);
  if (!required.some(isAbsent) && !hasRepeatedId) return [];
  const lacksId = hasRepeatedId || ids.includes(undefined);
  return required.filter(
    (one) =>
      isAbsent(one) ||
      (lacksId && isFree(one) && evidence.isKindUnclear(one, args[one.name] ?? null)),
  );
}

/** The arguments for each call, unchecked. The model is not asked if there is only one possibility. */
async function* proposeArguments(
  asker: Asker,
  tool: ToolSpec,
  fields: readonly Field[],
  options: { request: string; isRetry: boolean },
): AsyncGenerator<Chunk, JsonObject[]> {
  if (fields.every(({ choices }) => choices.length === 1))
    return [
      Object.fromEntries(
        fields.map(({ parameter, choices }) => [parameter.name, choices[0] ?? null]),
      ),
    ];
  const { list } = yield* asker.ask(askForArguments(tool, fields, options));
  return Array.isArray(list) ? list.filter(isJsonObject) : [];
}

/** If the user asks two questions at once, one that is plainly for another tool is left out. */
function findRequestFor(
  tool: ToolSpec,
  tools: readonly ToolSpec[],
  { userTexts }: Transcript,
): string {
  const request = userTexts.at(-1) ?? '';
  const parts = request.split(/,? and (?=(?:what|how|when|where|who|which)\b)/i);
  const isFor = (part: string, { name, description }: ToolSpec): boolean =>
    sharesKeyword(part, `${name} ${description}`);
  const own = parts.filter(
    (part) => isFor(part, tool) || !tools.some((other) => isFor(part, other)),
  );
  return own.length > 0 ? own.join(', and ') : request;
}
