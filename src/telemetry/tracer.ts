import { isToken, type TurnEvent } from '../agent/event';
import type { Decision } from '../agent/guard';
import type { Intent } from '../agent/message';
import { Content } from './content';
import { ATTR, PROVIDER } from './names';
import { receiptAttributes, requestAttributes, serverAttributes } from './request-attributes';
import {
  coveredMs,
  known,
  lengthOf,
  numberIn,
  type Attributes,
  type Span,
  type Trace,
} from './trace';

/** What is known of a turn before it starts. */
export interface Setting {
  chat: string;
  number: number;
  agent: string;
  model: { name: string; simulated: boolean };
  server?: string;
  withContent: boolean;
  /** Any other name is the model's own text. */
  tools: ReadonlySet<string>;
  /** The reasons that stand in rules. Any other comes from a script or a server, and may quote what it judged. */
  reasons: ReadonlySet<string>;
}

type Of<Type> = Extract<TurnEvent, { type: Type }>;

/** Beyond this, a policy that had nothing to say gets no span. */
const MAX_SPANS = 5000;

const hex = (bytes: number): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(bytes)), (byte) =>
    byte.toString(16).padStart(2, '0'),
  ).join('');

/** Folds the events of one turn into spans. */
export class Tracer {
  readonly trace: Trace;
  readonly #setting: Setting;
  readonly #content?: Content;
  readonly #prefix = hex(4);
  /** The calls, acts and requests that are under way, by message and act. */
  readonly #open = new Map<string, Span>();
  readonly #questions: Span[] = [];
  #agent?: Span;
  /** When the text of the latest step began to show. */
  #answerAt?: number;

  constructor(setting: Setting) {
    this.#setting = setting;
    this.#content = setting.withContent ? new Content() : undefined;
    this.trace = { id: hex(16), chat: setting.chat, spans: [] };
  }

  hear(event: TurnEvent): void {
    this.#content?.hear(event);
    if (event.type === 'text') this.#answerAt ??= event.at;
    if (isToken(event)) return;
    const key = `${event.id} ${event.act ?? ''}`;
    const parent = this.#open.get(key) ?? (this.#agent ??= this.#begin(event.at));

    if (event.type === 'step-start') this.#answerAt = undefined;
    else if (event.type === 'sent') this.#open.set(`${key} request`, this.#request(event, parent));
    else if (event.type === 'heard')
      this.#close(`${key} request`, event.at, ({ start }) =>
        receiptAttributes(event, start, this.#setting.model.name),
      );
    else if (event.type === 'judged') this.#policies(event, parent);
    else if (event.type === 'call-start')
      this.#open.set(key, this.#call(event, event.call, parent));
    else if (event.type === 'act-start')
      this.#open.set(
        key,
        this.#call(event, event.call, this.#open.get(`${event.id} ${event.within ?? ''}`)),
      );
    else if (event.type === 'call-end') this.#close(key, event.at, () => outcomeAttributes(event));
    else if (event.type === 'asked')
      this.#questions.push(this.#add('wait', 'await_user', event, parent, {}));
    else if (event.type === 'answered') this.#answer(parent, event.at);
    else if (event.type === 'turn-end') this.#finish(event);
  }

  #begin(at: number): Span {
    const { number, agent } = this.#setting;
    const turn = this.#add('turn', 'conversation_turn', { at }, undefined, {
      [ATTR.turnNumber]: number,
    });
    return this.#add('agent', `invoke_agent ${agent}`, { at }, turn, {
      ...this.#operation('invoke_agent'),
      [ATTR.agent]: agent,
    });
  }

  #operation(name: string): Attributes {
    const { chat, model } = this.#setting;
    return {
      [ATTR.operation]: name,
      [ATTR.provider]: PROVIDER,
      [ATTR.conversation]: chat,
      [ATTR.model]: model.name,
    };
  }

  #request(event: Of<'sent'>, parent: Span): Span {
    const { model, server } = this.#setting;
    const span = this.#add('model', `chat ${model.name}`, event, parent, {
      ...this.#operation('chat'),
      ...serverAttributes(server),
      ...requestAttributes(event.request),
    });
    if (!event.act) this.#content?.want(span, { request: event.request });
    return span;
  }

  #call(
    event: Of<'call-start' | 'act-start'>,
    { name, id }: Intent & { id?: string },
    parent?: Span,
  ): Span {
    const tool = this.#setting.tools.has(name) ? name : 'unknown';
    const attributes = known({
      [ATTR.operation]: 'execute_tool',
      [ATTR.tool]: tool,
      [ATTR.toolType]: 'function',
      [ATTR.callId]: id,
    });
    const span =
      event.type === 'act-start' && event.host
        ? this.#add(
            'host',
            `host.${name}`,
            event,
            parent,
            name === 'fetch' ? { [ATTR.peer]: 'web' } : {},
          )
        : this.#add('tool', `execute_tool ${tool}`, event, parent, attributes);
    this.#content?.want(span, { act: event.act });
    return span;
  }

  /** They were asked one after another, and the last ended just now. */
  #policies({ id, at, decisions, spentMs = [] }: Of<'judged'>, parent: Span): void {
    let end = Math.max(parent.start, at - spentMs.reduce((sum, ms) => sum + ms, 0));
    for (const [index, decision] of decisions.entries()) {
      const start = end;
      end = Math.min(at, start + (spentMs[index] ?? 0));
      if (decision.match === undefined && this.trace.spans.length >= MAX_SPANS) continue;
      const { reason = '' } = decision;
      const span = this.#add(
        'policy',
        'aps.policy.evaluate',
        { id, at: start },
        parent,
        decisionAttributes(decision),
      );
      span.end = end;
      if (this.#setting.reasons.has(reason)) span.attributes[ATTR.reason] = reason;
      else if (reason && this.#content) span.content = { [ATTR.reason]: reason };
    }
  }

  #answer({ id }: Span, at: number): void {
    const question = this.#questions.find(({ parent, end }) => parent === id && end === undefined);
    if (question) question.end = at;
  }

  #finish({ at, ending }: Of<'turn-end'>): void {
    const { spans } = this.trace;
    const requests = spans.filter(({ role }) => role === 'model');
    const total = (name: string): number | undefined => {
      const counts = requests.flatMap((span) => numberIn(span, name) ?? []);
      return counts.length > 0 ? counts.reduce((sum, count) => sum + count) : undefined;
    };
    for (const span of spans) span.end ??= at;
    for (const span of spans.slice(0, 2)) {
      const answerAt = ending.kind === 'answered' ? this.#answerAt : undefined;
      const own =
        span.role === 'agent'
          ? {
              [ATTR.inputTokens]: total(ATTR.inputTokens),
              [ATTR.outputTokens]: total(ATTR.outputTokens),
            }
          : {
              [ATTR.turnFirstChunk]: requests[0] && numberIn(requests[0], ATTR.firstChunk),
              [ATTR.turnModelTime]:
                requests.reduce((sum, request) => sum + lengthOf(request), 0) / 1000,
              [ATTR.turnLatency]:
                answerAt && (answerAt - span.start - coveredMs(this.#questions)) / 1000,
            };
      const error = ending.kind === 'failed' ? ending.failure.kind : undefined;
      Object.assign(
        span.attributes,
        known({ ...own, [ATTR.ending]: ending.kind, [ATTR.error]: error }),
      );
    }
    this.#content?.fill();
  }

  #add(
    role: Span['role'],
    name: string,
    { id: message, at }: { id?: string; at: number },
    parent: Span | undefined,
    own: Attributes,
  ): Span {
    const { chat, model } = this.#setting;
    const { spans } = this.trace;
    const id = this.#prefix + (spans.length + 1).toString(16).padStart(8, '0');
    const attributes = {
      ...own,
      [ATTR.session]: chat,
      ...(model.simulated && { [ATTR.simulated]: true }),
    };
    const span = { id, parent: parent?.id, name, role, start: at, message, attributes };
    spans.push(span);
    return span;
  }

  #close(key: string, at: number, attributesOf: (span: Span) => Attributes): void {
    const span = this.#open.get(key);
    if (!span) return;
    span.end = at;
    Object.assign(span.attributes, attributesOf(span));
    this.#open.delete(key);
  }
}

function outcomeAttributes({ outcome }: Of<'call-end'>): Attributes {
  if (outcome.ok) return {};
  const { kind } = outcome.failure;
  return { [kind === 'stopped' ? ATTR.ending : ATTR.error]: kind };
}

function decisionAttributes({ policy, point, action }: Decision): Attributes {
  return {
    [ATTR.policy]: policy,
    [ATTR.point]: point,
    [ATTR.decision]: action,
    [ATTR.observation]: 'guardrail',
    ...((action === 'deny' || action === 'evaluation_error') && { [ATTR.error]: action }),
  };
}
