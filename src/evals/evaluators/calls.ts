import type { Message, ToolCallRequest } from '../../agent';
import type { JsonObject } from '../../formats/json';
import {
  BOOLEAN,
  defineEvaluator,
  failIf,
  previewJson,
  STRING,
  STRING_LIST,
  WHOLE_NUMBER,
} from './evaluator';
import { containsEntries, equals } from './python';

interface Made extends ToolCallRequest {
  failed: boolean;
  result: string;
}

/** A turn's calls in order, each followed by those that it made itself. */
export function listCalls(work: readonly Message[]): Made[] {
  const asked = work.flatMap((message) => (message.role === 'assistant' && message.calls) || []);
  return work.flatMap((message) => {
    if (message.role !== 'tool') return [];
    const call = asked.find(({ id }) => id === message.callId);
    const inner = message.acts?.filter(({ host }) => !host) ?? [];
    return [...(call ? [{ ...message, ...call }] : []), ...inner].map(
      ({ name, arguments: args, failure, content }) => ({
        name,
        arguments: args,
        failed: !!failure,
        result: content,
      }),
    );
  });
}

interface Counting {
  include_failed?: boolean;
}

const counted = (work: readonly Message[], withFailed = false): Made[] =>
  listCalls(work).filter(({ failed }) => withFailed || !failed);

const namesIn = (work: readonly Message[], { include_failed }: Counting): string[] =>
  counted(work, include_failed).map(({ name }) => name);

/** What is left of `all` once each of `taken` has been taken from it. */
function without(all: string[], taken: string[]): string[] {
  return taken.reduce(
    (left, name) => (left.includes(name) ? left.toSpliced(left.indexOf(name), 1) : left),
    all,
  );
}

function longestCommonSubsequence(a: string[], b: string[]): number {
  let above: number[] = [];
  for (const one of a) {
    const row = [0];
    for (const [at, other] of b.entries())
      row.push(one === other ? (above[at] ?? 0) + 1 : Math.max(row[at] ?? 0, above[at + 1] ?? 0));
    above = row;
  }
  return above.at(-1) ?? 0;
}

const OVERLAPS = {
  exact: (made: string[], wanted: string[]) => (equals(made, wanted) ? made.length : 0),
  in_order: longestCommonSubsequence,
  any_order: (made: string[], wanted: string[]) => made.length - without(made, wanted).length,
};

interface Arguments extends Counting {
  tool_name: string;
  expected_arguments: JsonObject;
  match_mode?: 'subset' | 'exact';
  occurrence?: 'first' | 'last' | number;
}

/** The evaluators that look at what the agent did. */
export const CALL_EVALUATORS = {
  ToolCorrectness: defineEvaluator<Counting & { expected_tools: string[]; allow_extra?: boolean }>({
    parameters: { expected_tools: STRING_LIST, allow_extra: BOOLEAN, include_failed: BOOLEAN },
    required: ['expected_tools'],
    evaluate(args, { generated }) {
      const made = namesIn(generated, args);
      const missing = without(args.expected_tools, made);
      const extra = args.allow_extra ? [] : without(made, args.expected_tools);
      const say = (words: string, names: string[]): string =>
        names.length > 0 ? `${words}: ${names.join(', ')}. ` : '';
      const absent = without(args.expected_tools, namesIn(generated, { include_failed: true }));
      return failIf(
        [
          say('Not called', absent),
          say('Called, but denied or failed', without(missing, absent)),
          say('Not expected', extra),
        ]
          .join('')
          .trim(),
      );
    },
  }),
  TrajectoryMatch: defineEvaluator<
    Counting & { expected_trajectory: string[]; order?: keyof typeof OVERLAPS }
  >({
    parameters: {
      expected_trajectory: STRING_LIST,
      order: { enum: Object.keys(OVERLAPS) },
      include_failed: BOOLEAN,
    },
    required: ['expected_trajectory'],
    evaluate({ expected_trajectory: wanted, order = 'in_order', ...counting }, { generated }) {
      const made = namesIn(generated, counting);
      const both = made.length + wanted.length;
      // The F1 of precision and recall.
      const value = both === 0 ? 1 : (2 * OVERLAPS[order](made, wanted)) / both;
      return [{ value, reason: `Called: ${made.join(', ') || 'nothing'}.` }];
    },
  }),
  ArgumentCorrectness: defineEvaluator<Arguments>({
    parameters: {
      tool_name: STRING,
      expected_arguments: { type: 'object' },
      match_mode: { enum: ['subset', 'exact'] },
      occurrence: { anyOf: [{ enum: ['first', 'last'] }, WHOLE_NUMBER] },
      include_failed: BOOLEAN,
    },
    required: ['tool_name', 'expected_arguments'],
    evaluate(
      { tool_name, expected_arguments, match_mode, occurrence = 'first', include_failed },
      { generated },
    ) {
      const calls = counted(generated, include_failed).filter(({ name }) => name === tool_name);
      const call = calls.at(
        typeof occurrence === 'number' ? occurrence : { first: 0, last: -1 }[occurrence],
      );
      if (!call) return failIf(`There is no such call. Calls to ${tool_name}: ${calls.length}.`);
      const fits = (match_mode === 'exact' ? equals : containsEntries)(
        call.arguments,
        expected_arguments,
      );
      return failIf(
        !fits &&
          `It was given ${previewJson(call.arguments)}, for ${previewJson(expected_arguments)}.`,
      );
    },
  }),
  MaxToolCalls: defineEvaluator<Counting & { max_calls: number }>({
    parameters: { max_calls: WHOLE_NUMBER, include_failed: BOOLEAN },
    required: ['max_calls'],
    evaluate({ max_calls, include_failed = true }, { generated }) {
      const { length } = counted(generated, include_failed);
      return failIf(length > max_calls && `Calls: ${length}.`);
    },
  }),
  MaxModelRequests: defineEvaluator<{ max_requests: number }>({
    parameters: { max_requests: WHOLE_NUMBER },
    required: ['max_requests'],
    evaluate({ max_requests }, { trace }) {
      const { length } = trace.spans.filter(({ role }) => role === 'model');
      return failIf(length > max_requests && `Requests: ${length}.`);
    },
  }),
};
