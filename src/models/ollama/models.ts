import { isJsonObject, valueAt, type Json } from '../../agent/json';
import { hasCloudName, type ModelInfo } from '../catalog';
import type { Server } from '../server';
import { clientFor } from './client';

interface Described {
  details?: { family?: string; parameter_size?: string; context_length?: number };
  capabilities?: string[];
  remote_host?: string;
  size?: number;
  model_info?: Record<string, unknown>;
}

/** The installed models. It throws what the client throws. */
export async function listModels(server: Server, signal: AbortSignal): Promise<ModelInfo[]> {
  const client = clientFor(server, signal);
  const { models } = (await client.list()) as { models: (Described & { name: string })[] | null };
  return Promise.all(
    (models === null ? [] : models).map(async (listed) => {
      // An older server gives capabilities one model at a time.
      const shown = listed.capabilities
        ? {}
        : await client.show({ model: listed.name }).catch(() => ({}));
      return infoOf(listed.name, { ...(shown as Described), ...listed });
    }),
  );
}

function infoOf(
  name: string,
  { details, capabilities, remote_host, size, model_info = {} }: Described,
): ModelInfo {
  const length =
    details?.context_length ??
    model_info[`${String(model_info['general.architecture'])}.context_length`];
  const simulated = details?.family === 'simulated';
  return {
    name,
    capabilities,
    cloud: !!remote_host || hasCloudName(name),
    simulated,
    bytes: simulated ? undefined : size,
    parameterSize: simulated ? undefined : details?.parameter_size,
    trainedLength: typeof length === 'number' ? length : undefined,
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
export async function loadedModels(server: Server, signal: AbortSignal): Promise<LoadedModel[]> {
  const { models } = (await clientFor(server, signal).ps()) as { models?: unknown };
  if (models !== null && !Array.isArray(models))
    throw new Error('The answer is not a list of models.');
  const amount = (value: unknown): number | undefined =>
    typeof value === 'number' && value >= 0 ? value : undefined;
  return ((models ?? []) as Json[])
    .filter(isJsonObject)
    .flatMap(({ name, size, size_vram, context_length, expires_at, details }) =>
      typeof name === 'string'
        ? {
            name,
            bytes: amount(size),
            vramBytes: amount(size_vram),
            contextLength: amount(context_length),
            expiresAt: amount(typeof expires_at === 'string' && Date.parse(expires_at)),
            simulated: valueAt(details, ['family']) === 'simulated',
          }
        : [],
    );
}
