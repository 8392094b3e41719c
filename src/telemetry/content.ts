import {
  applyEvent,
  redactMessages,
  type CallState,
  type Message,
  type ModelRequest,
  type Reply,
  type ToolCallRequest,
  type TurnEvent,
} from '../agent';
import { ATTR } from './names';
import { omitUnknown, type Attributes, type Span } from './trace';

/** A collector refuses a request of some megabytes, and then loses every span in it. */
const MAX_TEXT_LENGTH = 16_000;

const write = (value: unknown): string =>
  JSON.stringify(value, (_key, part: unknown) =>
    typeof part === 'string' && part.length > MAX_TEXT_LENGTH
      ? `${part.slice(0, MAX_TEXT_LENGTH).replace(/[\ud800-\udbff]$/, '')}…`
      : part,
  );

/**
 * Gathers what was said in a turn. It is written into the spans only at the end, when all that the
 * policies took out is known.
 */
export class ContentCollector {
  readonly #messages = new Map<string, Message>();
  readonly #parts = new Map<Span, { request?: ModelRequest; act?: string }>();

  observe(event: TurnEvent): void {
    const before = this.#messages.get(event.id);
    // A turn that takes up written calls starts with a reply that is not its own.
    if (before ?? (event.type === 'step-start' || event.type === 'call-start'))
      this.#messages.set(event.id, applyEvent(before, event));
  }

  track(span: Span, part: { request?: ModelRequest; act?: string }): void {
    this.#parts.set(span, part);
  }

  writeToSpans(): void {
    const messages = redactMessages([...this.#messages.values()]);
    const calls = messages.flatMap(
      (message) => (message.role === 'assistant' && message.calls) || [],
    );
    for (const [span, { request, act }] of this.#parts) {
      const message = messages.find(({ id }) => id === span.message);
      if (message?.role === 'assistant' && request)
        span.content = ofRequest(request, message, span);
      if (message?.role !== 'tool') continue;
      const inner = message.acts?.find(({ id }) => id === act);
      const call = act ? inner : calls.find(({ id }) => id === message.callId);
      if (call) span.content = ofCall(call, inner ?? message);
    }
  }
}

function ofCall({ arguments: args }: ToolCallRequest, { content, held }: CallState): Attributes {
  return omitUnknown({
    [ATTR.callArguments]: write(args),
    [ATTR.callResult]: held ? undefined : write(content),
  });
}

function ofRequest(
  { messages, tools }: ModelRequest,
  reply: Reply,
  { attributes }: Span,
): Attributes {
  const [reason] = (attributes[ATTR.finishReasons] as string[] | undefined) ?? [];
  const finish_reason =
    reply.ending?.kind === 'denied' ? 'content_filter' : reply.calls ? 'tool_call' : reason;
  return omitUnknown({
    [ATTR.inputMessages]: write(messages.map(inConventions)),
    [ATTR.outputMessages]: reason && write([{ ...inConventions(reply), finish_reason }]),
    [ATTR.toolDefinitions]:
      tools.length > 0 ? write(tools.map((tool) => ({ type: 'function', ...tool }))) : undefined,
  });
}

function inConventions(message: Message): { role: string; parts: object[] } {
  const { role, content } = message;
  if (message.role === 'tool')
    return { role, parts: [{ type: 'tool_call_response', id: message.callId, response: content }] };
  const { thinking, calls = [] } = message.role === 'assistant' ? message : {};
  const parts = [
    ...(thinking ? [{ type: 'reasoning', content: thinking }] : []),
    ...(content ? [{ type: 'text', content }] : []),
    ...calls.map((call) => ({ type: 'tool_call', ...call })),
  ];
  return { role, parts };
}
