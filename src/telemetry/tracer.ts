import {
  DEFAULT_AGENT,
  isTokenEvent,
  type Handoff,
  type ToolCallRequest,
  type TurnEvent,
} from '../agent';
import {
  decisionAttributes,
  handoffAttributes,
  outcomeAttributes,
  providerName,
  requestAttributes,
  responseAttributes,
  serverAttributes,
  type PeerServer,
} from './attributes';
import { ContentCollector } from './content';
import { ATTR } from './names';
import { addTotals } from './totals';
import { omitUnknown, type Attributes, type Span, type Trace } from './trace';

interface TracedAgent {
  agent?: string;
  model: string;
  simulated: boolean;
}

/** What is known of a turn before it starts. */
export interface TracerOptions {
  chat: string;
  number: number;
  scenario?: string;
  /** The active agent, until a step names another. */
  initialAgent: TracedAgent;
  /** Finds a model's server. A model that runs in the page has none. */
  serverOf?: (model: string) => PeerServer | undefined;
  withContent: boolean;
  /**
   * The reasons that are written in rules. Any other reason comes from a script or a server and
   * may quote what was judged, so it counts as content.
   */
  reasons: ReadonlySet<string>;
}

type EventOf<Type> = Extract<TurnEvent, { type: Type }>;

/** Beyond this many spans, a policy that did not match gets no span. */
const MAX_SPANS = 5000;

const randomHex = (bytes: number): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(bytes)), (byte) =>
    byte.toString(16).padStart(2, '0'),
  ).join('');

/** Folds the events of one turn into spans. */
export class Tracer {
  readonly trace: Trace;
  readonly #options: TracerOptions;
  readonly #content?: ContentCollector;
  readonly #spanIdPrefix = randomHex(4);
  /** The spans of running calls, sub-calls and requests, by message id and sub-call id. */
  readonly #openSpans = new Map<string, Span>();
  readonly #waitSpans: Span[] = [];
  /** A tool name that is not among these was made up by the model, and is kept out of the spans. */
  readonly #offeredTools = new Set<string>();
  #activeAgent: TracedAgent;
  #turnSpan?: Span;
  #agentSpan?: Span;
  #handoff?: Handoff;
  /** When the text of the latest step began to show. */
  #answerAt?: number;

  constructor(options: TracerOptions) {
    this.#options = options;
    this.#activeAgent = options.initialAgent;
    this.#content = options.withContent ? new ContentCollector() : undefined;
    this.trace = { id: randomHex(16), chat: options.chat, spans: [] };
  }

  observe(event: TurnEvent): void {
    this.#content?.observe(event);
    if (event.type === 'text') this.#answerAt ??= event.at;
    if (isTokenEvent(event)) return;
    const key = `${event.id} ${event.subCall ?? ''}`;
    if (event.type === 'step-start') this.#activeAgent = event;
    if (!this.#agentSpan || (event.type === 'step-start' && this.#handoff))
      this.#agentSpan = this.#beginAgent(event.at);
    if (event.type === 'call-end') this.#handoff ??= event.outcome.handoff;
    const parent = this.#openSpans.get(key) ?? this.#agentSpan;

    switch (event.type) {
      case 'step-start':
        this.#answerAt = undefined;
        break;
      case 'request':
        this.#openSpans.set(`${key} request`, this.#beginRequest(event, parent));
        break;
      case 'response-end':
        this.#closeSpan(`${key} request`, event.at, ({ start }) =>
          responseAttributes(event, start, this.#activeAgent.model),
        );
        break;
      case 'judged':
        this.#addPolicySpans(event, parent);
        break;
      case 'call-start':
        this.#openSpans.set(key, this.#beginCall(event, event.call, parent));
        break;
      case 'sub-call-start': {
        const caller = this.#openSpans.get(`${event.id} ${event.within ?? ''}`);
        this.#openSpans.set(key, this.#beginCall(event, event.call, caller));
        break;
      }
      case 'call-end':
        this.#closeSpan(key, event.at, () => outcomeAttributes(event.outcome));
        break;
      case 'asked':
        this.#waitSpans.push(this.#addSpan('wait', 'await_user', event, parent, {}));
        break;
      case 'answered':
        this.#endWait(parent, event.at);
        break;
      case 'turn-end':
        this.#finish(event);
        break;
      default:
      // The other events do not appear in a trace.
    }
  }

  /** Opens the span of the active agent, and ends the span of the previous one. */
  #beginAgent(at: number): Span {
    const { agent = DEFAULT_AGENT } = this.#activeAgent;
    const handoff = this.#handoff;
    if (this.#agentSpan) this.#agentSpan.end = at;
    this.#handoff = undefined;
    const attributes = {
      ...this.#operationAttributes('invoke_agent'),
      [ATTR.agent]: agent,
      ...(handoff && handoffAttributes(handoff)),
    };
    this.#turnSpan ??= this.#beginTurn(at);
    const span = this.#addSpan(
      'agent',
      `invoke_agent ${agent}`,
      { at },
      this.#turnSpan,
      attributes,
    );
    span.note = handoff?.summary;
    if (handoff?.summary && this.#content) span.content = { [ATTR.handoffReason]: handoff.summary };
    return span;
  }

  #beginTurn(at: number): Span {
    const { number, scenario } = this.#options;
    const turn = this.#addSpan('turn', 'conversation_turn', { at }, undefined, {
      [ATTR.turnNumber]: number,
    });
    if (!scenario) return turn;
    return this.#addSpan('turn', `invoke_workflow ${scenario}`, { at }, turn, {
      [ATTR.operation]: 'invoke_workflow',
      [ATTR.workflow]: scenario,
    });
  }

  #operationAttributes(name: string): Attributes {
    return {
      [ATTR.operation]: name,
      [ATTR.provider]: providerName(this.#options.serverOf?.(this.#activeAgent.model)),
      [ATTR.conversation]: this.#options.chat,
      [ATTR.model]: this.#activeAgent.model,
    };
  }

  #beginRequest(event: EventOf<'request'>, parent: Span): Span {
    const server = this.#options.serverOf?.(this.#activeAgent.model);
    for (const { name } of event.request.tools) this.#offeredTools.add(name);
    const span = this.#addSpan('model', `chat ${this.#activeAgent.model}`, event, parent, {
      ...this.#operationAttributes('chat'),
      ...serverAttributes(server),
      ...requestAttributes(event.request),
    });
    if (!event.subCall) this.#content?.track(span, { request: event.request });
    return span;
  }

  #beginCall(
    event: EventOf<'call-start' | 'sub-call-start'>,
    { name, id }: ToolCallRequest & { id?: string },
    parent?: Span,
  ): Span {
    const tool = this.#offeredTools.has(name) ? name : 'unknown';
    const attributes = omitUnknown({
      [ATTR.operation]: 'execute_tool',
      [ATTR.tool]: tool,
      [ATTR.toolType]: 'function',
      [ATTR.callId]: id,
    });
    const span =
      event.type === 'sub-call-start' && event.host
        ? this.#addSpan(
            'host',
            `host.${name}`,
            event,
            parent,
            name === 'fetch' ? { [ATTR.peer]: 'web' } : {},
          )
        : this.#addSpan('tool', `execute_tool ${tool}`, event, parent, attributes);
    this.#content?.track(span, { subCallId: event.subCall });
    return span;
  }

  /**
   * The policies ran one after another and the last has just ended, so their spans are laid out
   * backwards from now.
   */
  #addPolicySpans({ id, at, decisions, durationsMs = [] }: EventOf<'judged'>, parent: Span): void {
    let end = Math.max(parent.start, at - durationsMs.reduce((sum, ms) => sum + ms, 0));
    for (const [index, decision] of decisions.entries()) {
      const start = end;
      end = Math.min(at, start + (durationsMs[index] ?? 0));
      if (decision.match === undefined && this.trace.spans.length >= MAX_SPANS) continue;
      const { reason = '' } = decision;
      const span = this.#addSpan(
        'policy',
        'aps.policy.evaluate',
        { id, at: start },
        parent,
        decisionAttributes(decision),
      );
      span.end = end;
      if (this.#options.reasons.has(reason)) span.attributes[ATTR.reason] = reason;
      else if (reason && this.#content) span.content = { [ATTR.reason]: reason };
    }
  }

  #endWait({ id }: Span, at: number): void {
    const question = this.#waitSpans.find(({ parent, end }) => parent === id && end === undefined);
    if (question) question.end = at;
  }

  #finish({ at, ending }: EventOf<'turn-end'>): void {
    for (const span of this.trace.spans) span.end ??= at;
    addTotals(this.trace.spans, ending, this.#answerAt);
    this.#content?.writeToSpans();
  }

  #addSpan(
    role: Span['role'],
    name: string,
    { id: message, at }: { id?: string; at: number },
    parent: Span | undefined,
    ownAttributes: Attributes,
  ): Span {
    const { chat } = this.#options;
    const { spans } = this.trace;
    const id = this.#spanIdPrefix + (spans.length + 1).toString(16).padStart(8, '0');
    const attributes = {
      ...ownAttributes,
      [ATTR.session]: chat,
      ...(this.#activeAgent.simulated && { [ATTR.simulated]: true }),
    };
    const span = { id, parent: parent?.id, name, role, start: at, message, attributes };
    spans.push(span);
    return span;
  }

  #closeSpan(key: string, at: number, buildAttributes: (span: Span) => Attributes): void {
    const span = this.#openSpans.get(key);
    if (!span) return;
    span.end = at;
    Object.assign(span.attributes, buildAttributes(span));
    this.#openSpans.delete(key);
  }
}
