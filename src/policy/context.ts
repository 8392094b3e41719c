import type { Point, Subject } from '../agent/guard';
import type { JsonObject } from '../agent/json';

/** The fields at the top of the context that APS gives a policy at each point. */
const ROOTS: Record<Point, string[]> = {
  input: ['messages', 'metadata'],
  tool_call: ['tool_name', 'arguments', 'calling_message', 'metadata'],
  output: ['response', 'metadata'],
};

export function canExistAt(point: Point, field: string): boolean {
  const [root = ''] = field.split('.');
  return root === '*' || ROOTS[point].includes(root);
}

export function contextOf(subject: Subject, metadata: JsonObject): JsonObject {
  switch (subject.point) {
    case 'input':
      return {
        // APS has no role for a tool's result. Its reference SDK calls that a user's message too.
        messages: subject.messages.map(({ role, content }) => ({
          role: role === 'tool' ? 'user' : role,
          content,
        })),
        metadata,
      };
    case 'tool_call':
      return {
        tool_name: subject.call.name,
        arguments: subject.call.arguments,
        calling_message: { role: 'assistant', content: subject.replyContent },
        metadata,
      };
    case 'output':
      return { response: { role: 'assistant', content: subject.content }, metadata };
  }
}
