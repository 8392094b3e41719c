import { endingOf, isTokenEvent, type Model, type ModelFailure } from '../../agent';
import { pause } from '../../models/server/pause';
import { MemoryChat, type ChatOptions } from '../../workbench/turn/memory-chat';
import type { Runtime } from '../../workbench/turn/runtime';

export interface LoadPlan {
  users: number;
  /** Users that join each second. */
  spawnRate: number;
  seconds: number;
  /** After so many a user starts a new conversation. */
  turns: number;
  pauseSeconds: number;
  /** The share of turns that are interrupted. */
  interruptions: number;
  firstByteTimeoutSeconds: number;
  turnTimeoutSeconds: number;
}

/** One turn of one user. */
export interface TurnSample {
  /** When it ended, in ms from the start of the test. */
  endedAtMs: number;
  /** Its place in its conversation, from 1. */
  turnNumber: number;
  ms: number;
  firstByteMs?: number;
  /** It was interrupted, and took so long to stop. */
  bargeMs?: number;
  failure?: ModelFailure | 'timeout';
  /** A call was denied or failed, so the turn may have done less work than it should. */
  callFailed?: boolean;
  /** The test ended first. */
  unfinished?: true;
}

export interface LoadOptions {
  runtime: Runtime;
  chatOptions: ChatOptions;
  /** What users say, for each conversation. They take these in turn. */
  scripts: readonly (readonly string[])[];
  plan: LoadPlan;
  signal: AbortSignal;
  onSample: (sample: TurnSample) => void;
}

/** How long the turns that are under way when the time is up may go on. */
const GRACE_MS = 10_000;

/** One user's conversation. Its model is watched, because events tell of a first chunk only if that is text. */
class Caller {
  readonly #chat: MemoryChat;
  readonly #plan: LoadPlan;
  #onChunk = (): void => undefined;

  constructor({ runtime, chatOptions, plan }: LoadOptions) {
    const hear = (): void => this.#onChunk();
    const watched = (model: Model): Model => ({
      ...model,
      async *reply(request, signal) {
        for await (const chunk of model.reply(request, signal)) {
          if (chunk.type !== 'failed') hear();
          yield chunk;
        }
      },
    });
    this.#chat = new MemoryChat(
      { ...runtime, connect: (info) => runtime.connect(info).then(watched) },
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
    const since = (): number => performance.now() - started;
    const [stop, over] = [new AbortController(), new AbortController()];
    const times: { firstByteMs?: number; interruptedMs?: number } = {};
    const timeOut = (seconds: number): ReturnType<typeof setTimeout> =>
      setTimeout(() => stop.abort('timeout'), seconds * 1000);
    const timers = [
      timeOut(this.#plan.firstByteTimeoutSeconds),
      timeOut(this.#plan.turnTimeoutSeconds),
    ];
    cutOff.addEventListener('abort', () => stop.abort('cut off'), { signal: over.signal });
    this.#onChunk = () => {
      times.firstByteMs ??= since();
      clearTimeout(timers[0]);
    };

    let callFailed = false;
    const last = await this.#chat.send(text, stop.signal, (event) => {
      if (event.type === 'call-end' && !event.subCall && !event.outcome.ok) callFailed = true;
      if (!interrupts || !isTokenEvent(event)) return;
      times.interruptedMs ??= since();
      stop.abort('interrupted');
    });
    timers.forEach(clearTimeout);
    over.abort();

    const [ms, ending, { firstByteMs, interruptedMs }] = [since(), endingOf(last), times];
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

/** Plays whole conversations, tools and policies included, until the time is up. */
export async function runLoadTest(crowd: LoadOptions): Promise<void> {
  const { plan, scripts, signal, onSample } = crowd;
  const started = performance.now();
  const [closing, cutOff] = [new AbortController(), new AbortController()];
  const timers = [
    setTimeout(() => closing.abort(), plan.seconds * 1000),
    setTimeout(() => cutOff.abort(), plan.seconds * 1000 + GRACE_MS),
  ];
  const end = (): void => [closing, cutOff].forEach((controller) => controller.abort());
  signal.addEventListener('abort', end);
  let [conversations, turns] = [0, 0];
  const isOpen = (): boolean => !closing.signal.aborted;

  async function converse(): Promise<void> {
    const script = scripts[conversations++ % scripts.length] ?? [];
    const caller = new Caller(crowd);
    for (let turnNumber = 1; turnNumber <= plan.turns && isOpen(); turnNumber++) {
      // Spread evenly, so that a test can be run again.
      const interrupts =
        Math.floor(turns * plan.interruptions) < Math.floor(++turns * plan.interruptions);
      const sample = await caller.say(
        script[(turnNumber - 1) % script.length] ?? '',
        interrupts,
        cutOff.signal,
      );
      onSample({ ...sample, turnNumber, endedAtMs: performance.now() - started });
      // Whoever interrupts speaks at once.
      if (sample.bargeMs === undefined) await pause(plan.pauseSeconds * 1000, closing.signal);
    }
  }

  async function user(_: unknown, index: number): Promise<void> {
    await pause((index * 1000) / plan.spawnRate, closing.signal);
    while (isOpen()) await converse();
  }
  try {
    await Promise.all(Array.from({ length: plan.users }, user));
  } finally {
    end();
    timers.forEach(clearTimeout);
  }
}
