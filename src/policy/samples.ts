import { CallCounters, type Point, type Subject, type ToolCallRequest } from '../agent';
import type { JsonObject } from '../formats/json';
import { buildContext, withArgumentSources } from './context';
import { ASK_POINTS } from './policy';

/** Builds an example context for the policy tester. */
export function buildSampleContext(
  point: Point,
  call: ToolCallRequest,
  identity: JsonObject,
): JsonObject {
  const content = 'Write to ada@example.org about card 4000 1111 2222 3333.';
  const subjects: Record<Point, Subject> = {
    input: { point: 'input', messages: [{ id: '', parent: null, role: 'user', content }] },
    tool_call: { point: 'tool_call', call, replyContent: '' },
    output: { point: 'output', content },
    tool_result: { point: 'tool_result', call, result: content },
    host_call: {
      point: 'host_call',
      tool: call.name,
      call: { name: 'fetch', arguments: { url: 'https://example.org/', method: 'GET' } },
    },
    handoff: { point: 'handoff', from: 'default', call: { name: 'billing', arguments: {} } },
  };
  const context = buildContext(subjects[point], {
    ...identity,
    ...new CallCounters().facts,
    ...(point === 'tool_call' && { remote_tool: false }),
  });
  if (!ASK_POINTS.includes(point)) return context;
  return withArgumentSources(context, (args) =>
    Object.fromEntries(Object.keys(args).map((name) => [name, { from: 'outside' }])),
  );
}
