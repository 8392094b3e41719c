import { parseJson, type Json } from '../formats/json';
import { listen, type LocalServer } from '../simulator/listen';
import type { ChatMessage, ChatRequest, ReplyPart, ScriptedReply } from '../simulator/script';
import { createSimulator, type Simulation } from '../simulator/simulator';
import { toSimulatorReplies } from '../workbench/replay/script';
import { readPaddockFile, readShownBranch, type FileSource } from './file';

/** The model that the scripted server has by default. */
export const MODEL = { name: 'pony:3b', capabilities: ['completion', 'tools', 'thinking'] };

/** A part of a scripted reply that holds text. */
export const text = (text: string): ReplyPart => ({ text });
/** A part of a scripted reply that calls a tool. */
export const callTo = (call: string, args: object = {}): ReplyPart => ({ call, arguments: args });

/** A pause in a reply that lasts until the test calls `open`. */
export function gate(): { wait: Promise<void>; open: () => void } {
  let open = (): void => undefined;
  const wait = new Promise<void>((resolve) => (open = resolve));
  return { wait, open };
}

/** A simulated Ollama on a port of its own, and so on another origin than the app. */
export class ScriptedModel {
  url = '';
  /** The body of every request for a reply, in either API, refused or not. */
  readonly requests: (ChatRequest & { messages: ChatMessage[] })[] = [];
  /** For each scripted reply, a signal that is aborted if the client left before its end. */
  readonly signals: AbortSignal[] = [];
  /** Every request of any kind. */
  readonly traffic: Request[] = [];
  /** If this function returns a response, that response is sent instead of the simulator's. */
  intercept: (request: Request) => Response | undefined | Promise<Response | undefined> = () =>
    undefined;
  readonly #replies: (ReplyPart | ReplyPart[] | ScriptedReply)[] = [];
  #simulator = this.#simulate({});
  #server?: LocalServer;

  /** Changes the simulator's models, allowed origins or behaviour. */
  configure(simulation: Partial<Simulation>): void {
    this.#simulator = this.#simulate(simulation);
  }

  /** Adds replies, one for each request. Each is a part, a list of parts, or a whole `Reply`. */
  reply(...replies: (ReplyPart | ReplyPart[] | ScriptedReply)[]): void {
    this.#replies.push(...replies);
  }

  /** Adds the replies of an exported conversation. The tools then run live. */
  async play(file: FileSource): Promise<void> {
    this.reply(...toSimulatorReplies(readShownBranch(await readPaddockFile(file))));
  }

  /** The last message of the latest request, parsed if it is JSON. */
  lastResult(): Json | undefined {
    const content = this.requests.at(-1)?.messages.at(-1)?.content;
    return content && (parseJson(content) ?? content);
  }

  async start(port?: number): Promise<this> {
    this.#server = await listen(async (request) => {
      this.traffic.push(request);
      if (request.method === 'POST' && /\/(api\/chat|chat\/completions)$/.test(request.url))
        this.requests.push((await request.clone().json()) as this['requests'][number]);
      return (await this.intercept(request)) ?? this.#simulator(request);
    }, port);
    this.url = this.#server.url;
    return this;
  }

  async close(): Promise<void> {
    await this.#server?.close();
  }

  #simulate(simulation: Partial<Simulation>): ReturnType<typeof createSimulator> {
    const script: Simulation['script'] = (_request, signal) => {
      this.signals.push(signal);
      const reply = this.#replies.shift() ?? { error: 'The test scripted no further reply.' };
      return 'parts' in reply ? reply : { parts: [reply].flat() };
    };
    return createSimulator({ models: [MODEL], script, ...simulation });
  }
}
