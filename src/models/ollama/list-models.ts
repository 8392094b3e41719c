import { isJsonObject, valueAt, type Json, type JsonObject } from '../../formats/json';
import { hasCloudName, type ModelInfo } from '../server/model-info';
import type { Server } from '../server/server';
import { createClient } from './client';

const readAmount = (value: unknown): number | undefined =>
  typeof value === 'number' && value >= 0 ? value : undefined;

const readString = (value: Json | undefined): string | undefined =>
  typeof value === 'string' ? value : undefined;

/**
 * Gives the entries that have a name. Throws a `SyntaxError` if the response is not a list of
 * models.
 */
function readModelList(response: unknown): (JsonObject & { name: string })[] {
  const models = valueAt(response as Json, ['models']);
  if (models !== null && !Array.isArray(models))
    throw new SyntaxError('The answer is not a list of models.');
  return (models ?? []).filter(
    (model): model is JsonObject & { name: string } =>
      isJsonObject(model) && typeof model.name === 'string',
  );
}

/**
 * Lists the installed models. Throws if the request fails, or the response is not a list of models.
 */
export async function listModels(server: Server, signal: AbortSignal): Promise<ModelInfo[]> {
  const client = createClient(server, signal);
  return Promise.all(
    readModelList(await client.list()).map(async (listed) => {
      // Only `/api/show` reads the template in a model's own file, so its capabilities count.
      const shown = (await client.show({ model: listed.name }).catch(() => ({}))) as JsonObject;
      const capabilities = shown.capabilities ?? listed.capabilities ?? null;
      // An older server's list lacks capabilities, and the context length too.
      const details = listed.capabilities ? {} : shown;
      return readModelInfo(listed.name, { ...details, ...listed, capabilities });
    }),
  );
}

function readModelInfo(
  name: string,
  { details, capabilities, remote_host, size, model_info }: JsonObject,
): ModelInfo {
  const architecture = readString(valueAt(model_info, ['general.architecture'])) ?? '';
  const simulated = valueAt(details, ['family']) === 'simulated';
  return {
    name,
    capabilities: Array.isArray(capabilities)
      ? capabilities.filter((capability) => typeof capability === 'string')
      : undefined,
    cloud: !!remote_host || hasCloudName(name),
    simulated,
    bytes: simulated ? undefined : readAmount(size),
    parameterSize: simulated ? undefined : readString(valueAt(details, ['parameter_size'])),
    trainedLength: readAmount(
      valueAt(details, ['context_length']) ??
        valueAt(model_info, [`${architecture}.context_length`]),
    ),
  };
}

/** A model that Ollama holds in memory. */
export interface LoadedModel {
  name: string;
  bytes?: number;
  vramBytes?: number;
  /** The context length that the model was loaded with. */
  contextLength?: number;
  expiresAt?: number;
  simulated: boolean;
}

/**
 * Lists the models in memory. Throws if the request fails, or the response is not a list of models.
 */
export async function listLoadedModels(
  server: Server,
  signal: AbortSignal,
): Promise<LoadedModel[]> {
  return readModelList(await createClient(server, signal).ps()).map(
    ({ name, size, size_vram, context_length, expires_at, details }) => ({
      name,
      bytes: readAmount(size),
      vramBytes: readAmount(size_vram),
      contextLength: readAmount(context_length),
      expiresAt: readAmount(typeof expires_at === 'string' && Date.parse(expires_at)),
      simulated: valueAt(details, ['family']) === 'simulated',
    }),
  );
}
