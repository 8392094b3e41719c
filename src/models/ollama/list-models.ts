import { isJsonObject, valueAt, type Json, type JsonObject } from '../../formats/json';
import { hasCloudName, type ModelInfo } from '../server/model-info';
import type { Server } from '../server/server';
import { createClient } from './client';

const amount = (value: unknown): number | undefined =>
  typeof value === 'number' && value >= 0 ? value : undefined;

const wordsIn = (value: Json | undefined): string | undefined =>
  typeof value === 'string' ? value : undefined;

/** The models in an answer that have a name. It throws a `SyntaxError` if the answer is no list of models. */
function modelsIn(answer: unknown): (JsonObject & { name: string })[] {
  const models = valueAt(answer as Json, ['models']);
  if (models !== null && !Array.isArray(models))
    throw new SyntaxError('The answer is not a list of models.');
  return (models ?? []).filter(
    (model): model is JsonObject & { name: string } =>
      isJsonObject(model) && typeof model.name === 'string',
  );
}

/** The installed models. It throws what the client throws, and on an answer that is no list of models. */
export async function listModels(server: Server, signal: AbortSignal): Promise<ModelInfo[]> {
  const client = createClient(server, signal);
  return Promise.all(
    modelsIn(await client.list()).map(async (listed) => {
      // An older server gives capabilities one model at a time.
      const shown = listed.capabilities
        ? {}
        : await client.show({ model: listed.name }).catch(() => ({}));
      return infoOf(listed.name, { ...shown, ...listed });
    }),
  );
}

function infoOf(
  name: string,
  { details, capabilities, remote_host, size, model_info }: JsonObject,
): ModelInfo {
  const architecture = wordsIn(valueAt(model_info, ['general.architecture'])) ?? '';
  const simulated = valueAt(details, ['family']) === 'simulated';
  return {
    name,
    capabilities: Array.isArray(capabilities)
      ? capabilities.filter((one) => typeof one === 'string')
      : undefined,
    cloud: !!remote_host || hasCloudName(name),
    simulated,
    bytes: simulated ? undefined : amount(size),
    parameterSize: simulated ? undefined : wordsIn(valueAt(details, ['parameter_size'])),
    trainedLength: amount(
      valueAt(details, ['context_length']) ??
        valueAt(model_info, [`${architecture}.context_length`]),
    ),
  };
}

export interface LoadedModel {
  name: string;
  bytes?: number;
  vramBytes?: number;
  /** The context in force. */
  contextLength?: number;
  expiresAt?: number;
  simulated: boolean;
}

/** It throws what the client throws, and on an answer that is no list of models. */
export async function listLoadedModels(
  server: Server,
  signal: AbortSignal,
): Promise<LoadedModel[]> {
  return modelsIn(await createClient(server, signal).ps()).map(
    ({ name, size, size_vram, context_length, expires_at, details }) => ({
      name,
      bytes: amount(size),
      vramBytes: amount(size_vram),
      contextLength: amount(context_length),
      expiresAt: amount(typeof expires_at === 'string' && Date.parse(expires_at)),
      simulated: valueAt(details, ['family']) === 'simulated',
    }),
  );
}
