import type { ModelRegistry, SimulatedModel } from './model-registry';

/** A model that can be pulled. */
export interface PullableModel extends SimulatedModel {
  /** The pull pauses halfway until this promise settles. */
  halfway?: Promise<unknown>;
}

const LAYER = { digest: `sha256:${'0'.repeat(64)}`, total: 1_000_000 };

/** Answers `/api/pull`. An unknown model is refused in a line, after the status 200. */
export function answerPull(
  model: PullableModel | undefined,
  registry: ModelRegistry,
  signal: AbortSignal,
): Response {
  async function* lines(): AsyncGenerator<object, void, void> {
    yield { status: 'pulling manifest' };
    if (!model) return yield { error: 'pull model manifest: file does not exist' };
    const layer = { status: `pulling ${'0'.repeat(12)}`, ...LAYER };
    yield layer;
    yield { ...layer, completed: LAYER.total / 2 };
    await model.halfway;
    if (signal.aborted) return;
    yield { ...layer, completed: LAYER.total };
    yield { status: 'verifying sha256 digest' };
    yield { status: 'writing manifest' };
    registry.add(model);
    yield { status: 'success' };
  }
  const source = lines();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { value } = await source.next();
      if (value) controller.enqueue(new TextEncoder().encode(`${JSON.stringify(value)}\n`));
      else controller.close();
    },
  });
  return new Response(body, { headers: { 'content-type': 'application/x-ndjson' } });
}
