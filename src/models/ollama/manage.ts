// All of these throw what the client throws.
import { valueAt, type Json } from '../../formats/json';
import { hasCapability, type ModelInfo } from '../server/model-info';
import { StatusError, type Server } from '../server/server';
import { createClient, runQueued } from './client';

export interface PullProgress {
  status: string;
  /** Over all the layers that are known so far. */
  bytes: number;
  totalBytes: number;
}

/** Ollama keeps what it has when this is aborted, and goes on from there the next time. */
export function pullModel(
  server: Server,
  model: string,
  signal: AbortSignal,
  report: (progress: PullProgress) => void,
): Promise<void> {
  return runQueued(server, signal, async (client) => {
    const layers = new Map<string, { completed?: number; total?: number }>();
    const sum = (key: 'completed' | 'total'): number =>
      [...layers.values()].reduce((all, layer) => all + (layer[key] ?? 0), 0);
    for await (const line of await client.pull({ model, stream: true })) {
      if (line.digest) layers.set(line.digest, line);
      report({ status: line.status, bytes: sum('completed'), totalBytes: sum('total') });
    }
  });
}

/** A request with nothing in it loads a model, and with a `keep_alive` of 0 unloads it. */
export async function setLoaded(
  server: Server,
  info: ModelInfo,
  loaded: boolean,
  signal: AbortSignal,
): Promise<void> {
  const request = { model: info.name, ...(!loaded && { keep_alive: 0 }) };
  await runQueued<unknown>(server, signal, (client) =>
    hasCapability(info, 'completion')
      ? client.chat({ ...request, messages: [] })
      : client.embed({ ...request, input: [] }),
  );
}

/** Gives whether there was such a model. */
export async function removeModel(
  server: Server,
  model: string,
  signal: AbortSignal,
): Promise<boolean> {
  try {
    await createClient(server, signal).delete({ model });
    return true;
  } catch (error) {
    if (error instanceof StatusError && error.status === 404) return false;
    throw error;
  }
}

const DETAILS = {
  Family: ['details', 'family'],
  Quantisation: ['details', 'quantization_level'],
  'System prompt': ['system'],
  Parameters: ['parameters'],
  Template: ['template'],
  Licence: ['license'],
};

/** Those of its details that the server gives, by title. */
export async function fetchModelDetails(
  server: Server,
  model: string,
  signal: AbortSignal,
): Promise<[string, string][]> {
  const shown = (await createClient(server, signal).show({ model })) as unknown as Json;
  return Object.entries(DETAILS).flatMap(([title, path]): [string, string][] => {
    const value = valueAt(shown, path);
    return typeof value === 'string' && value ? [[title, value]] : [];
  });
}
