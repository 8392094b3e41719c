// Pulls, loads, removes and describes Ollama's models. Every function here throws if its request
// fails.
import type { ProgressResponse } from 'ollama/browser';
import { valueAt, type Json } from '../../formats/json';
import { hasCapability, type ModelInfo } from '../server/model-info';
import { StatusError, type Server } from '../server/server';
import { createClient, runQueued } from './client';
import { streamLines } from './stream';
import { KEEP_WHOLE_CONTEXT } from './wire';

export interface PullProgress {
  status: string;
  /** `bytes` and `totalBytes` are sums over the layers that are known so far. */
  bytes: number;
  totalBytes: number;
}

/**
 * Downloads a model. If the pull is aborted, Ollama keeps what it has, and the next pull resumes
 * from there.
 */
export function pullModel(
  server: Server,
  model: string,
  signal: AbortSignal,
  onProgress: (progress: PullProgress) => void,
): Promise<void> {
  return runQueued(server, signal, async (requestSignal) => {
    const layers = new Map<string, Partial<ProgressResponse>>();
    const sum = (key: 'completed' | 'total'): number =>
      [...layers.values()].reduce((total, layer) => total + (layer[key] ?? 0), 0);
    const lines = streamLines(server, {
      url: `${server.address}/api/pull`,
      body: { model, stream: true },
      signal: requestSignal,
    });
    for await (const line of lines as AsyncIterable<Partial<ProgressResponse>>) {
      if (line.digest) layers.set(line.digest, line);
      onProgress({ status: line.status ?? '', bytes: sum('completed'), totalBytes: sum('total') });
    }
  });
}

/**
 * Loads or unloads a model. An empty request loads it, and one with a `keep_alive` of 0 unloads it.
 */
export async function setLoaded(
  server: Server,
  info: ModelInfo,
  loaded: boolean,
  signal: AbortSignal,
): Promise<void> {
  const request = { model: info.name, ...(!loaded && { keep_alive: 0 }) };
  await runQueued<unknown>(server, signal, (requestSignal) => {
    const client = createClient(server, requestSignal);
    return hasCapability(info, 'completion')
      ? client.chat({ ...request, ...KEEP_WHOLE_CONTEXT, messages: [] })
      : client.embed({ ...request, input: [] });
  });
}

/** Deletes a model. Returns false if the model was not installed. */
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

const DETAIL_PATHS = {
  Family: ['details', 'family'],
  Quantisation: ['details', 'quantization_level'],
  'System prompt': ['system'],
  Parameters: ['parameters'],
  Template: ['template'],
  Licence: ['license'],
};

/**
 * Fetches a model's details as pairs of title and text. Details that the server lacks are left out.
 */
export async function fetchModelDetails(
  server: Server,
  model: string,
  signal: AbortSignal,
): Promise<[string, string][]> {
  const response = (await createClient(server, signal).show({ model })) as unknown as Json;
  return Object.entries(DETAIL_PATHS).flatMap(([title, path]): [string, string][] => {
    const value = valueAt(response, path);
    return typeof value === 'string' && value ? [[title, value]] : [];
  });
}
