import { hasCloudName, type ModelInfo } from '../catalog';
import { clientFor, StatusError, type Server } from './client';

interface Described {
  details?: { family?: string; parameter_size?: string; context_length?: number };
  capabilities?: string[];
  remote_host?: string;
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
  { details, capabilities, remote_host, model_info = {} }: Described,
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
    parameterSize: simulated ? undefined : details?.parameter_size,
    trainedLength: typeof length === 'number' ? length : undefined,
  };
}

export interface LoadedModel {
  name: string;
  bytes: number;
  /** The context in force. */
  contextLength?: number;
}

export async function loadedModels(server: Server, signal: AbortSignal): Promise<LoadedModel[]> {
  const { models } = await clientFor(server, signal).ps();
  return (models as { name: string; size: number; context_length?: number }[]).map(
    ({ name, size, context_length }) => ({ name, bytes: size, contextLength: context_length }),
  );
}

/** Gives whether there was such a model. */
export async function removeModel(
  server: Server,
  model: string,
  signal: AbortSignal,
): Promise<boolean> {
  try {
    await clientFor(server, signal).delete({ model });
    return true;
  } catch (error) {
    if (error instanceof StatusError && error.status === 404) return false;
    throw error;
  }
}
