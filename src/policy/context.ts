// A context is the JSON object that a policy judges, in the form that APS defines for each point.
import type { GuardContext, Point, Subject } from '../agent';
import type { Json, JsonObject } from '../formats/json';
import { checkAgainstSchema } from '../formats/schema-check';
import { buildPromptMessages, toContextMessage } from './messages';
import { ASK_POINTS } from './policy';
import { strictObjectSchema } from './raw-decision';

const text = { type: 'string' };
const object = { type: 'object' };
const messageSchema = (...roles: string[]): object =>
  strictObjectSchema(['role', 'content'], { role: { enum: roles }, content: text });

/** The fields of the context at each point, beside `metadata`. */
const FIELDS: Record<Point, Record<string, object>> = {
  input: { messages: { type: 'array', items: messageSchema('system', 'user', 'assistant') } },
  tool_call: { tool_name: text, arguments: object, calling_message: messageSchema('assistant') },
  output: { response: messageSchema('assistant') },
  tool_result: { tool_name: text, arguments: object, result: {} },
  host_call: { tool_name: text, function: text, arguments: object },
  handoff: { from_agent: text, to_agent: text, arguments: object },
};

/**
 * These fields say what is being judged. Changing one would make a different call, which earlier
 * policies have not seen.
 */
const IDENTIFYING_FIELDS = ['tool_name', 'function', 'from_agent', 'to_agent'];

/** At each point, the one field whose changes are passed on. */
export const PAYLOAD_FIELD: Record<Point, string> = {
  input: 'messages',
  tool_call: 'arguments',
  output: 'response',
  tool_result: 'result',
  host_call: 'arguments',
  handoff: 'arguments',
};

/** Whether a context at this point can have the field, judging by the first step of its path. */
export function canExistAt(point: Point, field: string): boolean {
  const [root = '', child] = field.split('.');
  if (root === 'metadata' && child === 'sources') return ASK_POINTS.includes(point);
  return root === '*' || root === 'metadata' || Object.hasOwn(FIELDS[point], root);
}

/**
 * Gives an error message if a value is not a valid context for a point. With `before`, it also
 * checks that no identifying field has changed.
 */
export function findContextError(
  point: Point,
  context: Json,
  before?: JsonObject,
): string | undefined {
  const fields = { ...FIELDS[point], metadata: object };
  const read = checkAgainstSchema<JsonObject>(
    strictObjectSchema(Object.keys(fields), fields),
    context,
    'The context',
  );
  // The value is cut from the message, because it may be content that must stay hidden.
  if (!read.ok) return read.message.replace(/, but is .*/s, '.');
  const renamed = before && IDENTIFYING_FIELDS.find((name) => before[name] !== read.value[name]);
  return renamed && `${renamed} cannot be changed.`;
}

export function buildContext(subject: Subject, baseMetadata: JsonObject): JsonObject {
  const metadata = { ...baseMetadata, point: subject.point };
  if (subject.point === 'input')
    return { messages: subject.messages.map(toContextMessage), metadata };
  if (subject.point === 'output')
    return { response: { role: 'assistant', content: subject.content }, metadata };
  const { name, arguments: args } = subject.call;
  switch (subject.point) {
    case 'tool_call':
      return {
        tool_name: name,
        arguments: args,
        calling_message: { role: 'assistant', content: subject.replyContent },
        metadata,
      };
    case 'tool_result':
      return { tool_name: name, arguments: args, result: subject.result, metadata };
    case 'host_call':
      return { tool_name: subject.tool, function: name, arguments: args, metadata };
    case 'handoff':
      return { from_agent: subject.from, to_agent: name, arguments: args, metadata };
  }
}

/** Sets `metadata.sources` from the context's arguments as they are now. */
export function withArgumentSources(
  context: JsonObject,
  findSources: GuardContext['findSources'],
): JsonObject {
  if (!findSources) return context;
  const found = Object.entries(findSources(context.arguments as JsonObject));
  const sources = Object.fromEntries(found.map(([name, { from }]) => [name, from]));
  return { ...context, metadata: { ...(context.metadata as JsonObject), sources } };
}

/**
 * Copies a changed context's payload back into the subject. The context must have passed
 * `findContextError`.
 */
export function applyContextToSubject<S extends Subject>(context: JsonObject, subject: S): S {
  const payload = context[PAYLOAD_FIELD[subject.point]];
  switch (subject.point) {
    case 'input':
      return { ...subject, messages: buildPromptMessages(context) };
    case 'output':
      return { ...subject, content: (payload as JsonObject).content };
    case 'tool_result':
      return { ...subject, result: payload };
    default:
      return { ...subject, call: { ...subject.call, arguments: payload } };
  }
}
