import { Wllama, type ChatCompletionParams } from '@wllama/wllama/esm/index.js';
import wasm from '@wllama/wllama/esm/wasm/wllama.wasm?url';
import { valueAt, type Json } from '../../formats/json';
import { errorMessage } from '../../formats/result';

/** What the engine does before its first token. `done` goes from 0 to 1. */
export interface EngineProgress {
  phase: 'loading' | 'reading';
  fraction?: number;
}

/** Progress is told, and Stop is heard, between batches. */
const BATCH_TOKENS = 64;
const MAX_THREADS = 8;

const silence = (): void => undefined;

/** llama.cpp in the tab. It holds one model at a time, and answers one request at a time. */
export class TabEngine {
  readonly #read: (name: string) => Promise<Blob | undefined>;
  readonly #onStage: (stage: EngineProgress | undefined) => void;
  #loaded?: { name: string; window: number; wllama: Wllama };
  #last: Promise<unknown> = Promise.resolve();

  constructor(
    read: (name: string) => Promise<Blob | undefined>,
    onStage: (stage: EngineProgress | undefined) => void,
  ) {
    this.#read = read;
    this.#onStage = onStage;
  }

  /** A `fetch` for `chat/completions`, so that the model in the tab needs no adapter of its own. */
  createFetch(name: string, window: number): typeof fetch {
    return (_url, { body, signal } = {}) => {
      const request = {
        ...(JSON.parse(body as string) as ChatCompletionParams),
        abortSignal: signal ?? undefined,
      };
      const events = new ReadableStream<string>({
        start: (controller) => {
          const emit = (event: unknown): void =>
            controller.enqueue(`data: ${JSON.stringify(event)}\n\n`);
          signal?.addEventListener('abort', () => controller.error(signal.reason));
          this.#inTurn(() => this.#answer(name, window, request, emit))
            .catch((error: unknown) => emit({ error: errorMessage(error) }))
            .then(() => controller.close())
            .catch(silence);
        },
      });
      return Promise.resolve(
        new Response(events.pipeThrough(new TextEncoderStream()), {
          headers: { 'content-type': 'text/event-stream' },
        }),
      );
    };
  }

  /** Frees the memory, if it is that model that holds it. */
  release(name: string): Promise<void> {
    return this.#inTurn(async () => (this.#loaded?.name === name ? this.#unload() : undefined));
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const mine = this.#last.then(work);
    this.#last = mine.catch(silence);
    return mine;
  }

  async #answer(
    name: string,
    window: number,
    request: ChatCompletionParams,
    emit: (event: unknown) => void,
  ): Promise<void> {
    if (request.abortSignal?.aborted) return;
    try {
      const wllama = await this.#load(name, window, request.abortSignal);
      this.#onStage({ phase: 'reading' });
      await wllama.createChatCompletion({
        ...request,
        stream: true,
        return_progress: true,
        onData: (event) => {
          const [processed, total] = ['processed', 'total'].map((key) =>
            Number(valueAt(event as unknown as Json, ['prompt_progress', key])),
          );
          this.#onStage(
            processed !== undefined && total
              ? { phase: 'reading', fraction: processed / total }
              : undefined,
          );
          emit(event);
        },
      });
    } catch (error) {
      // After a crash the engine cannot be used again.
      if (!request.abortSignal?.aborted && (error as { type?: string }).type !== 'inference_error')
        await this.#unload();
      throw error;
    } finally {
      this.#onStage(undefined);
    }
  }

  async #load(name: string, window: number, signal?: AbortSignal): Promise<Wllama> {
    if (this.#loaded?.name === name && this.#loaded.window === window) return this.#loaded.wllama;
    await this.#unload();
    this.#onStage({ phase: 'loading' });
    const file = await this.#read(name);
    if (!file) throw new Error(`The model ${name} does not exist in this browser.`);
    signal?.throwIfAborted();
    const logger = { debug: silence, log: silence, warn: silence, error: silence };
    const wllama = new Wllama(
      { default: new URL(wasm, location.href).href },
      { logger, suppressNativeLog: true },
    );
    // Otherwise some browsers are sent to a CDN for another build.
    wllama.setCompat(null);
    // Nothing else ends a load, and every later request waits behind it.
    const exit = (): void => void wllama.exit().catch(silence);
    signal?.addEventListener('abort', exit);
    try {
      await wllama.loadModel([file], {
        n_ctx: window,
        n_batch: BATCH_TOKENS,
        n_parallel: 1,
        n_threads: Math.min(MAX_THREADS, Math.max(2, navigator.hardwareConcurrency >> 1)),
      });
      signal?.throwIfAborted();
      if (!wllama.getLoadedContextInfo().n_vocab) throw new Error('The file may be damaged.');
    } catch (cause) {
      exit();
      throw new Error(`The model failed to load in the tab. ${errorMessage(cause)}`, { cause });
    } finally {
      signal?.removeEventListener('abort', exit);
    }
    this.#loaded = { name, window, wllama };
    return wllama;
  }

  async #unload(): Promise<void> {
    const { wllama } = this.#loaded ?? {};
    this.#loaded = undefined;
    await wllama?.exit().catch(silence);
  }
}
