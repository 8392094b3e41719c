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

interface ExecutedCall extends ToolCallRequest {
  failed: boolean;
  result: string;
}

/** Lists a turn's calls in order, each followed by the calls that it made to other tools. */
export function listCalls(messages: readonly Message[]): ExecutedCall[] {
  const requested = messages.flatMap(
    (message) => (message.role === 'assistant' && message.calls) || [],
  );
  return messages.flatMap((message) => {
    if (message.role !== 'tool') return [];
    const call = requested.find(({ id }) => id === message.callId);
    const subCalls = message.acts?.filter(({ host }) => !host) ?? [];
    return [...(call ? [{ ...message, ...call }] : []), ...subCalls].map(
      ({ name, arguments: args, failure, content }) => ({
        name,
        arguments: args,
        failed: !!failure,
        result: content,
      }),
    );
  });
}

interface CountingArguments {
  include_failed?: boolean;
}

const listCountedCalls = (messages: readonly Message[], includeFailed = false): ExecutedCall[] =>
  listCalls(messages).filter(({ failed }) => includeFailed || !failed);

const listCallNames = (
  messages: readonly Message[],
  { include_failed }: CountingArguments,
): string[] => listCountedCalls(messages, include_failed).map(({ name }) => name);

/** Removes one occurrence from `all` for each name in `removed`. */
function subtractNames(all: string[], removed: string[]): string[] {
  return removed.reduce(
    (remaining, name) =>
      remaining.includes(name) ? remaining.toSpliced(remaining.indexOf(name), 1) : remaining,
    all,
  );
}

function longestCommonSubsequence(a: string[], b: string[]): number {
  let previousRow: number[] = [];
  for (const nameA of a) {
    const row = [0];
    for (const [index, nameB] of b.entries())
      row.push(
        nameA === nameB
          ? (previousRow[index] ?? 0) + 1
          : Math.max(row[index] ?? 0, previousRow[index + 1] ?? 0),
      );
    previousRow = row;
  }
  return previousRow.at(-1) ?? 0;
}

/** For each `order` of TrajectoryMatch, counts the calls that match the expected ones. */
const OVERLAPS = {
  exact: (called: string[], expected: string[]) => (equals(called, expected) ? called.length : 0),
  in_order: longestCommonSubsequence,
  any_order: (called: string[], expected: string[]) =>
    called.length - subtractNames(called, expected).length,
};

interface ArgumentCorrectnessArguments extends CountingArguments {
  tool_name: string;
  expected_arguments: JsonObject;
  match_mode?: 'subset' | 'exact';
  occurrence?: 'first' | 'last' | number;
}

/** The evaluators that look at what the agent did. */
export const CALL_EVALUATORS = {
  ToolCorrectness: defineEvaluator<
    CountingArguments & { expected_tools: string[]; allow_extra?: boolean }
  >({
    parameters: { expected_tools: STRING_LIST, allow_extra: BOOLEAN, include_failed: BOOLEAN },
    required: ['expected_tools'],
    evaluate(args, { generated }) {
      const called = listCallNames(generated, args);
      const missing = subtractNames(args.expected_tools, called);
      const extra = args.allow_extra ? [] : subtractNames(called, args.expected_tools);
      const describe = (label: string, names: string[]): string =>
        names.length > 0 ? `${label}: ${names.join(', ')}. ` : '';
      const neverCalled = subtractNames(
        args.expected_tools,
        listCallNames(generated, { include_failed: true }),
      );
      return failIf(
        [
          describe('Not called', neverCalled),
          describe('Called, but denied or failed', subtractNames(missing, neverCalled)),
          describe('Not expected', extra),
        ]
          .join('')
          .trim(),
      );
    },
  }),
  TrajectoryMatch: defineEvaluator<
    CountingArguments & { expected_trajectory: string[]; order?: keyof typeof OVERLAPS }
  >({
    parameters: {
      expected_trajectory: STRING_LIST,
      order: { enum: Object.keys(OVERLAPS) },
      include_failed: BOOLEAN,
    },
    required: ['expected_trajectory'],
    evaluate({ expected_trajectory: expected, order = 'in_order', ...counting }, { generated }) {
      const called = listCallNames(generated, counting);
      const both = called.length + expected.length;
      // The score is F1, the harmonic mean of precision and recall.
      const value = both === 0 ? 1 : (2 * OVERLAPS[order](called, expected)) / both;
      return [{ value, reason: `Called: ${called.join(', ') || 'nothing'}.` }];
    },
  }),
  ArgumentCorrectness: defineEvaluator<ArgumentCorrectnessArguments>({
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
      const calls = listCountedCalls(generated, include_failed).filter(
        ({ name }) => name === tool_name,
      );
      const call = calls.at(
        typeof occurrence === 'number' ? occurrence : { first: 0, last: -1 }[occurrence],
      );
      if (!call) return failIf(`There is no such call. Calls to ${tool_name}: ${calls.length}.`);
      const isMatch = (match_mode === 'exact' ? equals : containsEntries)(
        call.arguments,
        expected_arguments,
      );
      return failIf(
        !isMatch &&
          `The arguments were ${previewJson(call.arguments)}, but ${previewJson(expected_arguments)} was expected.`,
      );
    },
  }),
  MaxToolCalls: defineEvaluator<CountingArguments & { max_calls: number }>({
    parameters: { max_calls: WHOLE_NUMBER, include_failed: BOOLEAN },
    required: ['max_calls'],
    evaluate({ max_calls, include_failed = true }, { generated }) {
      const { length } = listCountedCalls(generated, include_failed);
      return failIf(
        length > max_calls && `The number of calls was ${length}, but the limit is ${max_calls}.`,
      );
    },
  }),
  MaxModelRequests: defineEvaluator<{ max_requests: number }>({
    parameters: { max_requests: WHOLE_NUMBER },
    required: ['max_requests'],
    evaluate({ max_requests }, { trace }) {
      const { length } = trace.spans.filter(({ role }) => role === 'model');
      return failIf(
        length > max_requests &&
          `The number of model requests was ${length}, but the limit is ${max_requests}.`,
      );
    },
  }),
};
