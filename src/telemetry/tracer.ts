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

interface Speaking {
  agent?: string;
  model: string;
  simulated: boolean;
}

/** What is known of a turn before it starts. */
export interface TracerOptions {
  chat: string;
  number: number;
  scenario?: string;
  /** Who speaks until a step says otherwise. */
  initialAgent: Speaking;
  /** There is none for a model that runs in the page. */
  serverOf?: (model: string) => PeerServer | undefined;
  withContent: boolean;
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
  readonly #setting: TracerOptions;
  readonly #content?: ContentCollector;
  readonly #prefix = hex(4);
  /** The calls, acts and requests that are under way, by message and act. */
  readonly #open = new Map<string, Span>();
  readonly #questions: Span[] = [];
  /** The names of the tools that were offered. Any other is the model's own text. */
  readonly #tools = new Set<string>();
  #speaker: Speaking;
  #outer?: Span;
  #agent?: Span;
  #handoff?: Handoff;
  /** When the text of the latest step began to show. */
  #answerAt?: number;

  constructor(setting: TracerOptions) {
    this.#setting = setting;
    this.#speaker = setting.initialAgent;
    this.#content = setting.withContent ? new ContentCollector() : undefined;
    this.trace = { id: hex(16), chat: setting.chat, spans: [] };
  }

  observe(event: TurnEvent): void {
    this.#content?.observe(event);
    if (event.type === 'text') this.#answerAt ??= event.at;
    if (isTokenEvent(event)) return;
    const key = `${event.id} ${event.subCall ?? ''}`;
    if (event.type === 'step-start') this.#speaker = event;
    if (!this.#agent || (event.type === 'step-start' && this.#handoff))
      this.#agent = this.#begin(event.at);
    if (event.type === 'call-end') this.#handoff ??= event.outcome.handoff;
    const parent = this.#open.get(key) ?? this.#agent;

    if (event.type === 'step-start') this.#answerAt = undefined;
    else if (event.type === 'request')
      this.#open.set(`${key} request`, this.#request(event, parent));
    else if (event.type === 'response-end')
      this.#close(`${key} request`, event.at, ({ start }) =>
        responseAttributes(event, start, this.#speaker.model),
      );
    else if (event.type === 'judged') this.#policies(event, parent);
    else if (event.type === 'call-start')
      this.#open.set(key, this.#call(event, event.call, parent));
    else if (event.type === 'sub-call-start')
      this.#open.set(
        key,
        this.#call(event, event.call, this.#open.get(`${event.id} ${event.within ?? ''}`)),
      );
    else if (event.type === 'call-end')
      this.#close(key, event.at, () => outcomeAttributes(event.outcome));
    else if (event.type === 'asked')
      this.#questions.push(this.#add('wait', 'await_user', event, parent, {}));
    else if (event.type === 'answered') this.#answer(parent, event.at);
    else if (event.type === 'turn-end') this.#finish(event);
  }

  /** Opens the span of the agent that now speaks, and ends that of the one before. */
  #begin(at: number): Span {
    const { agent = DEFAULT_AGENT } = this.#speaker;
    const handoff = this.#handoff;
    if (this.#agent) this.#agent.end = at;
    this.#handoff = undefined;
    const attributes = {
      ...this.#operation('invoke_agent'),
      [ATTR.agent]: agent,
      ...(handoff && handoffAttributes(handoff)),
    };
    const span = this.#add(
      'agent',
      `invoke_agent ${agent}`,
      { at },
      (this.#outer ??= this.#outermost(at)),
      attributes,
    );
    span.note = handoff?.summary;
    if (handoff?.summary && this.#content) span.content = { [ATTR.handoffReason]: handoff.summary };
    return span;
  }

  #outermost(at: number): Span {
    const { number, scenario } = this.#setting;
    const turn = this.#add('turn', 'conversation_turn', { at }, undefined, {
      [ATTR.turnNumber]: number,
    });
    if (!scenario) return turn;
    return this.#add('turn', `invoke_workflow ${scenario}`, { at }, turn, {
      [ATTR.operation]: 'invoke_workflow',
      [ATTR.workflow]: scenario,
    });
  }

  #operation(name: string): Attributes {
    return {
      [ATTR.operation]: name,
      [ATTR.provider]: providerName(this.#setting.serverOf?.(this.#speaker.model)),
      [ATTR.conversation]: this.#setting.chat,
      [ATTR.model]: this.#speaker.model,
    };
  }

  #request(event: Of<'request'>, parent: Span): Span {
    const server = this.#setting.serverOf?.(this.#speaker.model);
    for (const { name } of event.request.tools) this.#tools.add(name);
    const span = this.#add('model', `chat ${this.#speaker.model}`, event, parent, {
      ...this.#operation('chat'),
      ...serverAttributes(server),
      ...requestAttributes(event.request),
    });
    if (!event.subCall) this.#content?.track(span, { request: event.request });
    return span;
  }

  #call(
    event: Of<'call-start' | 'sub-call-start'>,
    { name, id }: ToolCallRequest & { id?: string },
    parent?: Span,
  ): Span {
    const tool = this.#tools.has(name) ? name : 'unknown';
    const attributes = omitUnknown({
      [ATTR.operation]: 'execute_tool',
      [ATTR.tool]: tool,
      [ATTR.toolType]: 'function',
      [ATTR.callId]: id,
    });
    const span =
      event.type === 'sub-call-start' && event.host
        ? this.#add(
            'host',
            `host.${name}`,
            event,
            parent,
            name === 'fetch' ? { [ATTR.peer]: 'web' } : {},
          )
        : this.#add('tool', `execute_tool ${tool}`, event, parent, attributes);
    this.#content?.track(span, { act: event.subCall });
    return span;
  }

  /** They were asked one after another, and the last ended just now. */
  #policies({ id, at, decisions, durationsMs = [] }: Of<'judged'>, parent: Span): void {
    let end = Math.max(parent.start, at - durationsMs.reduce((sum, ms) => sum + ms, 0));
    for (const [index, decision] of decisions.entries()) {
      const start = end;
      end = Math.min(at, start + (durationsMs[index] ?? 0));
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
    for (const span of this.trace.spans) span.end ??= at;
    addTotals(this.trace.spans, ending, this.#answerAt);
    this.#content?.writeToSpans();
  }

  #add(
    role: Span['role'],
    name: string,
    { id: message, at }: { id?: string; at: number },
    parent: Span | undefined,
    own: Attributes,
  ): Span {
    const { chat } = this.#setting;
    const { spans } = this.trace;
    const id = this.#prefix + (spans.length + 1).toString(16).padStart(8, '0');
    const attributes = {
      ...own,
      [ATTR.session]: chat,
      ...(this.#speaker.simulated && { [ATTR.simulated]: true }),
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
