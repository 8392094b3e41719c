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

const toClippedJson = (value: unknown): string =>
  JSON.stringify(value, (_key, part: unknown) =>
    typeof part === 'string' && part.length > MAX_TEXT_LENGTH
      ? `${part.slice(0, MAX_TEXT_LENGTH).replace(/[\ud800-\udbff]$/, '')}…`
      : part,
  );

/**
 * Collects a turn's messages, arguments and results. They are written into the spans only when the
 * turn ends, because only then is everything known that the policies redacted.
 */
export class ContentCollector {
  readonly #messages = new Map<string, Message>();
  readonly #parts = new Map<Span, { request?: ModelRequest; subCallId?: string }>();

  observe(event: TurnEvent): void {
    const before = this.#messages.get(event.id);
    // A turn that runs written calls begins with events about a reply from an earlier turn.
    if (before ?? (event.type === 'step-start' || event.type === 'call-start'))
      this.#messages.set(event.id, applyEvent(before, event));
  }

  /** Notes that a span should get the content of a request or a call. */
  track(span: Span, part: { request?: ModelRequest; subCallId?: string }): void {
    this.#parts.set(span, part);
  }

  writeToSpans(): void {
    const messages = redactMessages([...this.#messages.values()]);
    const calls = messages.flatMap(
      (message) => (message.role === 'assistant' && message.calls) || [],
    );
    for (const [span, { request, subCallId }] of this.#parts) {
      const message = messages.find(({ id }) => id === span.message);
      if (message?.role === 'assistant' && request)
        span.content = requestContent(request, message, span);
      if (message?.role !== 'tool') continue;
      const subCall = message.acts?.find(({ id }) => id === subCallId);
      const call = subCallId ? subCall : calls.find(({ id }) => id === message.callId);
      if (call) span.content = callContent(call, subCall ?? message);
    }
  }
}

function callContent(
  { arguments: args }: ToolCallRequest,
  { content, held }: CallState,
): Attributes {
  return omitUnknown({
    [ATTR.callArguments]: toClippedJson(args),
    [ATTR.callResult]: held ? undefined : toClippedJson(content),
  });
}

function requestContent(
  { messages, tools }: ModelRequest,
  reply: Reply,
  { attributes }: Span,
): Attributes {
  const [reason] = (attributes[ATTR.finishReasons] as string[] | undefined) ?? [];
  let finish_reason = reason;
  if (reply.ending?.kind === 'denied') finish_reason = 'content_filter';
  else if (reply.calls) finish_reason = 'tool_call';
  return omitUnknown({
    [ATTR.inputMessages]: toClippedJson(messages.map(toGenAiMessage)),
    [ATTR.outputMessages]: reason && toClippedJson([{ ...toGenAiMessage(reply), finish_reason }]),
    [ATTR.toolDefinitions]:
      tools.length > 0
        ? toClippedJson(tools.map((tool) => ({ type: 'function', ...tool })))
        : undefined,
  });
}

function toGenAiMessage(message: Message): { role: string; parts: object[] } {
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
