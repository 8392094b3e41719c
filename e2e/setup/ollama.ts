import { parseJson } from '../../src/agent/json';
import { listen } from '../../src/simulator/listen';
import { createSimulator } from '../../src/simulator/simulator';

export const MODEL = { name: 'pony:3b', capabilities: ['completion', 'tools', 'thinking'] };

export const text = (text) => ({ text });
export const callTo = (call, args = {}) => ({ call, arguments: args });

/** A pause in a reply that lasts until the test calls `open`. */
export function gate() {
  let open;
  return { wait: new Promise((resolve) => (open = resolve)), open };
}

/** The simulator on a port of its own, and so on another origin than the app. */
export class Ollama {
  /** The body of every request to /api/chat, refused or not. */
  requests = [];
  /** For each scripted reply, a signal that is aborted if the client left before its end. */
  signals = [];
  /** Every request of any kind. */
  traffic = [];
  /** Answers in the simulator's place, where it returns something. */
  intercept = () => undefined;
  #replies = [];
  #simulator;

  constructor() {
    this.configure({});
  }

  configure(simulation) {
    const script = (_request, signal) => {
      this.signals.push(signal);
      const reply = this.#replies.shift() ?? { error: 'The test scripted no further reply.' };
      return reply.parts ? reply : { parts: [reply].flat() };
    };
    this.#simulator = createSimulator({ models: [MODEL], script, ...simulation });
  }

  /** Each reply is a part, a list of parts, or a whole `Reply`. */
  reply(...replies) {
    this.#replies.push(...replies);
  }

  /** The latest message that was sent, parsed if it is JSON. */
  lastResult() {
    const { content } = this.requests.at(-1).messages.at(-1);
    return parseJson(content) ?? content;
  }

  async start(port) {
    const server = await listen(async (request) => {
      this.traffic.push(request);
      if (request.method === 'POST' && request.url.endsWith('/api/chat'))
        this.requests.push(await request.clone().json());
      return (await this.intercept(request)) ?? this.#simulator(request);
    }, port);
    return Object.assign(this, server);
  }
}

/** A reply with the figures of a server's own, in nanoseconds. */
export const measured = (message, figures) => ({
  line: JSON.stringify({ message, done: true, done_reason: 'stop', ...figures }),
});
