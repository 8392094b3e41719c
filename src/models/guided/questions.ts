/**
 * Everything that guided calls say to the model. Each question is narrow, comes at the very end of
 * the prompt, and has a schema that leaves the model few ways to answer.
 */
import { isHandoff, type ToolSpec } from '../../agent';
import { isJsonObject, type JsonObject } from '../../formats/json';
import {
  describeParameter,
  simplifySchema,
  takesIdentifier,
  type Field,
  type Parameter,
} from './parameters';

/** A narrow question, and the schema that forces the shape of its answer. */
export interface Question {
  text: string;
  schema: JsonObject;
}

/** The choice that stands for no tool. It has a space, so that it cannot be a tool's name. */
const NO_TOOL = 'no tool';

const MAX_GOALS = 2;
const MAX_QUOTED_CHARS = 400;
const MAX_IDENTIFIER_CHARS = 80;
const MAX_PARALLEL_CALLS = 10;
const FEW_WORDS = { type: 'string', maxLength: 60 };

/** The model writes the keys in this order. */
function record(properties: JsonObject, required = Object.keys(properties)): JsonObject {
  return { type: 'object', properties, required, additionalProperties: false };
}

const quote = (request: string): string => JSON.stringify(request.slice(0, MAX_QUOTED_CHARS));
const namesOf = (tools: readonly ToolSpec[]): string[] => tools.map(({ name }) => name);

/** What the model writes if the user wants nothing. */
export const NOTHING = 'nothing';

/** Stands at the start of the system prompt, where a server keeps it in its cache whatever the tools are. */
export const GUIDE = `When asked what the user needs, name each thing, and the tool that gives it in the end. Examples, with other tools:
"What is the phone number of the vet who saw Ann's horse?" {"needs":[{"what":"phone number of a vet","tool":"vet_details"}]}
"Give Bess and Star their oats, and tell me if it will rain." {"needs":[{"what":"feeding horses","tool":"feed_horse"},{"what":"weather","tool":"forecast"}]}
"Thanks a lot!" {"needs":[{"what":"${NOTHING}","tool":"forecast"}]}
"Who invented the stirrup?" {"needs":[{"what":"inventor of the stirrup","tool":"get_saddle"}]}
When asked who can answer, reply "anyone" for general knowledge and chat, and "staff" for facts that only this business has:
"Who invented the stirrup?" {"who":"anyone"}
"When is Ann Lee's next riding lesson?" {"who":"staff"}
"What is a young horse called?" {"who":"anyone"}
"Is my saddle ready?" {"who":"staff"}
"Which is the longest river in Spain?" {"who":"anyone"}
"What time does the Oakley yard shut?" {"who":"staff"}
When asked for calls, write one object for each, like this: {"list":[{"horse":"Bess","kg":2}]}`;

/** What does the user want, and which tool comes closest to giving it? */
export function askForGoals(tools: readonly ToolSpec[]): Question {
  const need = record({ what: FEW_WORDS, tool: { enum: namesOf(tools) } });
  return {
    text: 'Do not answer yet. What does the user need?',
    schema: record({ needs: { type: 'array', minItems: 1, maxItems: MAX_GOALS, items: need } }),
  };
}

/** Is the request about facts that have to be looked up? */
export const WHO_CAN_ANSWER: Question = {
  text: 'Do not answer yet. Who can answer this?',
  schema: record({ who: { enum: ['anyone', 'staff'] } }),
};

/** Is the only tool of any use? */
export function askForFit({ name, description }: ToolSpec, wanted: string): Question {
  return {
    text: `Do not answer yet. ${name} does this: ${JSON.stringify(description)} Does that give the ${wanted}? Reply in JSON.`,
    schema: record({ helps: { type: 'boolean' } }),
  };
}

/** Is any part of the request left, now that there are results? */
export function askForRemainder(candidates: readonly ToolSpec[], request: string): Question {
  return {
    text: `Do not answer yet. The request was: ${quote(request)}\nIf a part of it is still open, which tool is next? Reply in JSON.`,
    schema: record({ tool: { enum: [...namesOf(candidates), NO_TOOL] } }),
  };
}

/** `isRetry` means that the previous values led to an error or to an empty result. */
export function askForArguments(
  tool: ToolSpec,
  fields: readonly Field[],
  { request, isRetry }: { request: string; isRetry: boolean },
): Question {
  const call = record(
    Object.fromEntries(fields.map((field) => [field.parameter.name, buildFieldSchema(field)])),
    fields.filter(({ isForced }) => isForced).map(({ parameter }) => parameter.name),
  );
  const maxItems = isHandoff(tool) ? 1 : MAX_PARALLEL_CALLS;
  const hasOptional = fields.some(({ isForced }) => !isForced);
  const task = isRetry
    ? 'The last values did not work. Correct them as the error says.'
    : `Write the call for: ${quote(request)}${hasOptional ? ' Leave out optional parameters that it does not need.' : ''}`;
  return {
    text: [
      `Do not answer yet. The parameters of ${tool.name}:`,
      ...fields.map(describeField),
      task,
    ].join('\n'),
    schema: record({ list: { type: 'array', minItems: 1, maxItems, items: call } }),
  };
}

function describeField({ parameter: { name, description, schema }, isForced }: Field): string {
  const type = typeof schema.type === 'string' && schema.type !== 'string' ? [schema.type] : [];
  const notes = [...type, ...(isForced ? [] : ['optional'])].join(', ');
  const keys = schema.properties ?? (isJsonObject(schema.items) && schema.items.properties);
  return [
    `- ${name}${notes && ` (${notes})`}:`,
    description,
    Array.isArray(schema.enum) && `One of: ${schema.enum.map(String).join(', ')}`,
    keys && `Fields: ${JSON.stringify(keys)}`,
  ]
    .filter((part) => !!part && typeof part === 'string')
    .join(' ');
}

function buildFieldSchema({ parameter, choices }: Field): JsonObject {
  if (choices.length > 0) return { enum: choices };
  const schema = simplifySchema(parameter.schema);
  // A model that makes up an id can go on adding digits for ever.
  const isShort =
    schema.type === 'string' && takesIdentifier(parameter) && !/\bcode\b/i.test(parameter.name);
  return isShort ? { ...schema, maxLength: MAX_IDENTIFIER_CHARS } : schema;
}

/** Which tool gives a value that another tool needs? */
export function askForSource(parameter: Parameter, candidates: readonly ToolSpec[]): Question {
  return {
    text: `Do not answer yet. We need the ${describeParameter(parameter)}. Which tool can look that up? Reply in JSON.`,
    schema: record({ tool: { enum: [...namesOf(candidates), NO_TOOL] } }),
  };
}

/** Which tool must be called before a failed call can succeed? */
export function askForPrerequisite(failed: string, candidates: readonly ToolSpec[]): Question {
  return {
    text: `Do not answer yet. ${failed} gave no result. Which tool has to be called first? Reply in JSON.`,
    schema: record({ tool: { enum: [...namesOf(candidates), NO_TOOL] } }),
  };
}

/** Does the user want a tool's effect, and not only information? */
export function askForIntent({ description, name }: ToolSpec): Question {
  return {
    text: `Do not answer yet. Does the user want this done now: ${JSON.stringify(description || name)}? Reply in JSON.`,
    schema: record({ user_wants: { enum: ['this done', 'only information', 'something else'] } }),
  };
}

/** How a step that makes no call ends. */
export type AnswerBrief =
  /** No tool was called. */
  | { kind: 'no-tool' }
  /** No tool was called, and the user's message came with passages of documents. */
  | { kind: 'passages' }
  /** `failedTools` are the tools for the request that gave no result, although other tools did. `pointers` show where the answer is, and `rules` repeat how to give it. */
  | { kind: 'results'; failedTools: string[]; pointers: string[]; rules: string[] }
  /** The calls for the request worked, and found nothing. */
  | { kind: 'nothing-found' }
  | { kind: 'failure'; failedTools: string[] }
  /** Only the user can supply these values. */
  | { kind: 'question'; missing: Parameter[] }
  /** The user must pick an item of a list. `choice` starts with "which". */
  | { kind: 'choice'; choice: string; items: JsonObject[] }
  /** A value that the user typed was corrected, and a tool that writes waits for their confirmation. */
  | { kind: 'confirmation' };

export function instructAnswer(brief: AnswerBrief): string {
  switch (brief.kind) {
    case 'no-tool':
      return 'No tool has been used. Answer in plain words. If you need details from the user, ask for them.';
    case 'passages':
      return 'Do what the user asks, with the facts of the passages. Copy names and numbers exactly.';
    case 'results':
      return [
        ...brief.pointers,
        brief.failedTools.length > 0
          ? `Look for the answer in the results without an error, and give it in plain words. Only if it is not there, say that ${brief.failedTools.join(' and ')} failed. Make nothing up.`
          : 'Now answer the user in plain words, with the values from these results. Copy dates, times and codes exactly.',
        ...brief.rules,
      ].join('\n');
    case 'nothing-found':
      return 'The result is empty. Tell the user that nothing was found, and for what. Give no other facts.';
    case 'failure':
      return `The call to ${brief.failedTools.join(' and ')} failed. Tell the user that it failed, and quote the error's message. Give no other reason, and no facts.`;
    case 'question':
      return `Do not guess, and do not say that anything was done. Write one polite question that asks the user for the ${brief.missing.map(describeParameter).join(' and the ')}.`;
    case 'choice':
      return `Turn these words into a direct question, and add nothing. "which room the guest wants" becomes "Which room do you want?". The words: ${quote(brief.choice)}.`;
    case 'confirmation':
      return 'Nothing has been changed yet. Tell the user what was found, and ask them to confirm it.';
  }
}

/** After questions in JSON, a small model tends to copy JSON into a short message. A schema with one string prevents that. */
export function askForMessage(brief: AnswerBrief): Question {
  return {
    text: `${instructAnswer(brief)} Reply in JSON.`,
    schema: record({ message_to_user: { type: 'string' } }),
  };
}

/** Left to write freely, a small model copies one sentence after another from the passages, whether or not they answer. */
export const ASK_FOR_SHORT_ANSWER: Question = {
  text: 'The passages may use other words than the question. Answer the question in one sentence, with the exact name, place, time or number from the passages. If they do not have the answer, say so. Reply in JSON.',
  schema: record({ short_answer: { type: 'string' } }),
};
