export interface SimulatedModel {
  name: string;
  capabilities: string[];
  /** The model is listed as forwarded to this hosted service. */
  remoteHost?: string;
  /**
   * The model refuses a prompt that is too long instead of cutting it, as one that uses llama.cpp's
   * templates does.
   */
  ownTemplate?: boolean;
  /** The graphics memory that the model claims to use while it is loaded. */
  vramBytes?: number;
}

/** Clients recognise the simulator by this model family, wherever it is served from. */
const FAMILY = 'simulated';
const TRAINED_LENGTH = 32_768;
const KEEP_ALIVE_MS = 300_000;
const CREATED = '2026-01-01T00:00:00Z';

const DETAILS = {
  parent_model: '',
  format: 'gguf',
  family: FAMILY,
  families: [FAMILY],
  parameter_size: '0',
  quantization_level: 'none',
};

/** Adds the tag `:latest` to a name that has none, as Ollama does. */
export const withTag = (name: string): string => (name.includes(':') ? name : `${name}:latest`);

/**
 * Keeps the installed and loaded models. `tags`, `ps` and `show` describe them as Ollama's
 * endpoints of those names do.
 */
export class ModelRegistry {
  readonly #models: Map<string, SimulatedModel>;
  readonly #loaded = new Map<string, { context_length: number; expires_at: string }>();

  constructor(models: readonly SimulatedModel[]) {
    this.#models = new Map(models.map((model) => [withTag(model.name), model]));
  }

  find(name: string): SimulatedModel | undefined {
    return this.#models.get(withTag(name));
  }

  add(model: SimulatedModel): void {
    this.#models.set(withTag(model.name), model);
  }

  load(name: string, contextLength: number): void {
    const expires_at = new Date(Date.now() + KEEP_ALIVE_MS).toISOString();
    this.#loaded.set(withTag(name), { context_length: contextLength, expires_at });
  }

  unload(name: string): void {
    this.#loaded.delete(withTag(name));
  }

  remove(name: string): boolean {
    this.unload(name);
    return this.#models.delete(withTag(name));
  }

  /** An older server lists neither capabilities nor lengths. */
  tags(isOlderVersion: boolean): object[] {
    const lengths = { context_length: TRAINED_LENGTH, embedding_length: 0 };
    return [...this.#models].map(([name, { capabilities, remoteHost }]) => ({
      ...describeModel(name),
      modified_at: CREATED,
      ...(!isOlderVersion && { details: { ...DETAILS, ...lengths }, capabilities }),
      ...(remoteHost && { remote_host: remoteHost, remote_model: name }),
    }));
  }

  ps(): object[] {
    return [...this.#loaded].map(([name, state]) => ({
      ...describeModel(name),
      size: this.find(name)?.vramBytes ?? 0,
      size_vram: this.find(name)?.vramBytes ?? 0,
      ...state,
    }));
  }

  show({ capabilities }: SimulatedModel): object {
    return {
      modelfile: '# A script, not a model.',
      template: '{{ .Prompt }}',
      details: DETAILS,
      model_info: { 'general.architecture': FAMILY, [`${FAMILY}.context_length`]: TRAINED_LENGTH },
      tensors: [{ name: 'none', type: 'F32', shape: [0] }],
      capabilities,
      modified_at: CREATED,
    };
  }
}

function describeModel(name: string): object {
  return { name, model: name, size: 0, digest: '0'.repeat(64), details: DETAILS };
}
