import { Wllama, type ChatCompletionParams } from '@wllama/wllama/esm/index.js';
import wasm from '@wllama/wllama/esm/wasm/wllama.wasm?url';
import { valueAt, type Json } from '../../formats/json';
import { errorMessage } from '../../formats/result';

/**
 * What the engine is doing before its first token: loading the model, or reading the prompt.
 * `fraction` goes from 0 to 1.
 */
export interface EngineProgress {
  phase: 'loading' | 'reading';
  fraction?: number;
}

/** The engine reports progress and notices Stop only between batches, so batches are small. */
const BATCH_TOKENS = 64;
const MAX_THREADS = 8;

const ignore = (): void => undefined;

/**
 * Runs llama.cpp in the tab. The engine holds one model at a time, and answers one request at a
 * time.
 */
export class TabEngine {
  readonly #readFile: (name: string) => Promise<Blob | undefined>;
  readonly #onProgress: (progress: EngineProgress | undefined) => void;
  #loaded?: { name: string; contextLength: number; wllama: Wllama };
  #queueTail: Promise<unknown> = Promise.resolve();

  constructor(
    readFile: (name: string) => Promise<Blob | undefined>,
    onProgress: (progress: EngineProgress | undefined) => void,
  ) {
    this.#readFile = readFile;
    this.#onProgress = onProgress;
  }

  /**
   * Creates a `fetch` that answers as `chat/completions` does, so that the OpenAI adapter can drive
   * this engine.
   */
  createFetch(name: string, contextLength: number): typeof fetch {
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
          this.#enqueue(() => this.#generate(name, contextLength, request, emit))
            .catch((error: unknown) => emit({ error: errorMessage(error) }))
            .then(() => controller.close())
            .catch(ignore);
        },
      });
      return Promise.resolve(
        new Response(events.pipeThrough(new TextEncoderStream()), {
          headers: { 'content-type': 'text/event-stream' },
        }),
      );
    };
  }

  /** Unloads the named model, if it is the one in memory. */
  release(name: string): Promise<void> {
    return this.#enqueue(async () => (this.#loaded?.name === name ? this.#unload() : undefined));
  }

  #enqueue(task: () => Promise<void>): Promise<void> {
    const result = this.#queueTail.then(task);
    this.#queueTail = result.catch(ignore);
    return result;
  }

  async #generate(
    name: string,
    contextLength: number,
    request: ChatCompletionParams,
    emit: (event: unknown) => void,
  ): Promise<void> {
    if (request.abortSignal?.aborted) return;
    try {
      const wllama = await this.#load(name, contextLength, request.abortSignal);
      this.#onProgress({ phase: 'reading' });
      await wllama.createChatCompletion({
        ...request,
        stream: true,
        return_progress: true,
        onData: (event) => {
          const progress = valueAt(event as unknown as Json, ['prompt_progress']);
          const processed = Number(valueAt(progress, ['processed']));
          const total = Number(valueAt(progress, ['total']));
          this.#onProgress(total ? { phase: 'reading', fraction: processed / total } : undefined);
          emit(event);
        },
      });
    } catch (error) {
      // After a crash the engine cannot be used again.
      if (!request.abortSignal?.aborted && (error as { type?: string }).type !== 'inference_error')
        await this.#unload();
      throw error;
    } finally {
      this.#onProgress(undefined);
    }
  }

  async #load(name: string, contextLength: number, signal?: AbortSignal): Promise<Wllama> {
    if (this.#loaded?.name === name && this.#loaded.contextLength === contextLength)
      return this.#loaded.wllama;
    await this.#unload();
    this.#onProgress({ phase: 'loading' });
    const file = await this.#readFile(name);
    if (!file) throw new Error(`The model ${name} does not exist in this browser.`);
    signal?.throwIfAborted();
    const logger = { debug: ignore, log: ignore, warn: ignore, error: ignore };
    const wllama = new Wllama(
      { default: new URL(wasm, location.href).href },
      { logger, suppressNativeLog: true },
    );
    // Without this call, wllama sends some browsers to a CDN for another build.
    wllama.setCompat(null);
    // Exiting is the only way to cancel a load, and every later request waits behind the load.
    const exit = (): void => void wllama.exit().catch(ignore);
    signal?.addEventListener('abort', exit);
    try {
      await wllama.loadModel([file], {
        n_ctx: contextLength,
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
    this.#loaded = { name, contextLength, wllama };
    return wllama;
  }

  async #unload(): Promise<void> {
    const { wllama } = this.#loaded ?? {};
    this.#loaded = undefined;
    await wllama?.exit().catch(ignore);
  }
}
