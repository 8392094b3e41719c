/** The fields that the form offers for a condition, in words. */
import { POINTS, type Point } from '../../agent';

const TOOL_NAME = { tool_name: "the tool's name" };

const BY_POINT: Record<Point, Record<string, string>> = {
  input: {
    'messages.-1.content': 'the latest message',
    'messages.*.content': 'any message',
    'messages.length': 'the number of messages',
  },
  tool_call: {
    ...TOOL_NAME,
    arguments: 'any argument',
    'metadata.remote_tool': 'whether the tool is remote',
  },
  output: { 'response.content': 'the reply' },
  tool_result: { ...TOOL_NAME, result: 'the result' },
  host_call: {
    ...TOOL_NAME,
    function: 'the host function',
    'arguments.method': "the request's method",
  },
  handoff: { from_agent: 'the agent that hands over', to_agent: 'the agent that takes over' },
};

const FACTS = {
  'metadata.calls_in_turn': 'the number of calls in this turn',
  'metadata.calls_in_chat': 'the number of calls in this chat',
  'metadata.tools_called': 'the tools called so far',
  'metadata.tools_succeeded': 'the tools that have succeeded',
  'metadata.has_read_outside': 'whether outside content was read',
};

/** The label of each field's path. The tools' own parameters come first. */
export function listFieldLabels(
  points: readonly Point[],
  argumentNames: readonly string[],
): Record<string, string> {
  return Object.fromEntries([
    ...argumentNames.map((name): [string, string] => [`arguments.${name}`, `the argument ${name}`]),
    ...points.flatMap((point) => Object.entries(BY_POINT[point])),
    ...Object.entries(FACTS),
  ]);
}

export const FIELD_LABELS = listFieldLabels(POINTS, []);
