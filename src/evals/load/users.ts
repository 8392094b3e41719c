import { endingOf, isTokenEvent, type Model, type ModelFailure } from '../../agent';
import { pause } from '../../models/server/pause';
import { MemoryChat, type ChatOptions } from '../../workbench/turn/memory-chat';
import type { Runtime } from '../../workbench/turn/runtime';

export interface LoadPlan {
  users: number;
  /** Users that join each second. */
  spawnRate: number;
  seconds: number;
  /** After this many turns, a user starts a new conversation. */
  turns: number;
  pauseSeconds: number;
  /** The share of turns that are interrupted. */
  interruptions: number;
  firstByteTimeoutSeconds: number;
  turnTimeoutSeconds: number;
}

/** One turn of one user. */
export interface TurnSample {
  /** When the turn ended, measured from the start of the test. */
  endedAtMs: number;
  /** The turn's position in its conversation, from 1. */
  turnNumber: number;
  ms: number;
  firstByteMs?: number;
  /** How long the turn took to stop, if it was interrupted. */
  bargeMs?: number;
  failure?: ModelFailure | 'timeout';
  /** A call was denied or failed, so the turn may have done less work than it should. */
  callFailed?: boolean;
  /** The test ended before the turn did. */
  unfinished?: true;
}

export interface LoadOptions {
  runtime: Runtime;
  chatOptions: ChatOptions;
  /**
   * Each script lists the user's messages for one conversation. New conversations take the scripts
   * in rotation.
   */
  scripts: readonly (readonly string[])[];
  plan: LoadPlan;
  signal: AbortSignal;
  onSample: (sample: TurnSample) => void;
}

/** How long running turns may continue after the test's time is up. */
const GRACE_MS = 10_000;

/**
 * One user's conversation. It watches the model directly, because a turn's events report the first
 * chunk only if that chunk is text.
 */
class SimulatedConversation {
  readonly #chat: MemoryChat;
  readonly #plan: LoadPlan;
  #onChunk = (): void => undefined;

  constructor({ runtime, chatOptions, plan }: LoadOptions) {
    const notifyChunk = (): void => this.#onChunk();
    const watchModel = (model: Model): Model => ({
      ...model,
      async *reply(request, signal) {
        for await (const chunk of model.reply(request, signal)) {
          if (chunk.type !== 'failed') notifyChunk();
          yield chunk;
        }
      },
    });
    this.#chat = new MemoryChat(
      { ...runtime, connect: (info) => runtime.connect(info).then(watchModel) },
      chatOptions,
    );
    this.#plan = plan;
  }

  async say(
    text: string,
    interrupts: boolean,
    cutOff: AbortSignal,
  ): Promise<Omit<TurnSample, 'endedAtMs' | 'turnNumber'>> {
    const started = performance.now();
    const elapsedMs = (): number => performance.now() - started;
    const stop = new AbortController();
    const finished = new AbortController();
    const times: { firstByteMs?: number; interruptedMs?: number } = {};
    const timeOut = (seconds: number): ReturnType<typeof setTimeout> =>
      setTimeout(() => stop.abort('timeout'), seconds * 1000);
    const timers = [
      timeOut(this.#plan.firstByteTimeoutSeconds),
      timeOut(this.#plan.turnTimeoutSeconds),
    ];
    cutOff.addEventListener('abort', () => stop.abort('cut off'), { signal: finished.signal });
    this.#onChunk = () => {
      times.firstByteMs ??= elapsedMs();
      clearTimeout(timers[0]);
    };

    let callFailed = false;
    const last = await this.#chat.send(text, stop.signal, (event) => {
      if (event.type === 'call-end' && !event.subCall && !event.outcome.ok) callFailed = true;
      if (!interrupts || !isTokenEvent(event)) return;
      times.interruptedMs ??= elapsedMs();
      stop.abort('interrupted');
    });
    timers.forEach(clearTimeout);
    finished.abort();

    const ms = elapsedMs();
    const ending = endingOf(last);
    const { firstByteMs, interruptedMs } = times;
    if (ending?.kind === 'failed') return { ms, firstByteMs, failure: ending.failure };
    if (ending?.kind !== 'stopped') return { ms, firstByteMs, callFailed };
    if (interruptedMs !== undefined) return { ms, firstByteMs, bargeMs: ms - interruptedMs };
    return {
      ms,
      firstByteMs,
      ...(stop.signal.reason === 'timeout' ? { failure: 'timeout' } : { unfinished: true }),
    };
  }
}

/** Runs whole conversations, tools and policies included, until the time is up. */
export async function runLoadTest(options: LoadOptions): Promise<void> {
  const { plan, scripts, signal, onSample } = options;
  const started = performance.now();
  // `closing` keeps new turns from starting, and `cutOff` stops the turns that are still running.
  const closing = new AbortController();
  const cutOff = new AbortController();
  const timers = [
    setTimeout(() => closing.abort(), plan.seconds * 1000),
    setTimeout(() => cutOff.abort(), plan.seconds * 1000 + GRACE_MS),
  ];
  const abortAll = (): void => [closing, cutOff].forEach((controller) => controller.abort());
  signal.addEventListener('abort', abortAll);
  let conversations = 0;
  let turns = 0;
  const isOpen = (): boolean => !closing.signal.aborted;

  async function runConversation(): Promise<void> {
    const script = scripts[conversations++ % scripts.length] ?? [];
    const conversation = new SimulatedConversation(options);
    for (let turnNumber = 1; turnNumber <= plan.turns && isOpen(); turnNumber++) {
      // Interruptions are spread evenly rather than at random, so that a test is repeatable.
      const interrupts =
        Math.floor(turns * plan.interruptions) < Math.floor((turns + 1) * plan.interruptions);
      turns++;
      const sample = await conversation.say(
        script[(turnNumber - 1) % script.length] ?? '',
        interrupts,
        cutOff.signal,
      );
      onSample({ ...sample, turnNumber, endedAtMs: performance.now() - started });
      // A user who has interrupted sends the next message without a pause.
      if (sample.bargeMs === undefined) await pause(plan.pauseSeconds * 1000, closing.signal);
    }
  }

  async function runUser(_: unknown, index: number): Promise<void> {
    await pause((index * 1000) / plan.spawnRate, closing.signal);
    while (isOpen()) await runConversation();
  }
  try {
    await Promise.all(Array.from({ length: plan.users }, runUser));
  } finally {
    abortAll();
    timers.forEach(clearTimeout);
  }
}
