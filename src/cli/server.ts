import { findModel, type ModelInfo } from '../models/catalog';
import { readAddress } from '../models/ollama/address';
import type { Server } from '../models/ollama/client';
import { failureOf } from '../models/ollama/failure';
import { listModels } from '../models/ollama/models';
import { modelFor } from '../workbench/model-choice';
import { Exit, orRefuse, type Flag, type Values } from './command';

const PATIENCE_MS = 10_000;

export const SERVER_FLAGS = {
  host: {
    value: 'URL',
    help: 'The Ollama server. Else OLLAMA_HOST, else localhost. OLLAMA_TOKEN is its token',
  },
  model: {
    value: 'NAME',
    help: "Else an agent's own, else the first local one that can use tools",
  },
  api: { value: 'ollama', help: 'The API that the server speaks' },
} as const satisfies Record<string, Flag>;

export interface Connected {
  server: Server;
  /** The model for an agent that asks for one, or for none. */
  choose: (wanted?: string) => ModelInfo;
}

export async function connect({
  host,
  model,
  api = 'ollama',
}: Values<typeof SERVER_FLAGS>): Promise<Connected> {
  if (api !== 'ollama') throw new Exit(2, `--api takes ollama, and not ${JSON.stringify(api)}.`);
  const { OLLAMA_HOST = '', OLLAMA_TOKEN: token } = process.env;
  const server = {
    address: orRefuse(readAddress(host ?? OLLAMA_HOST), host ?? 'OLLAMA_HOST'),
    token,
  };
  const models = await listModels(server, AbortSignal.timeout(PATIENCE_MS)).catch(
    (error: unknown) => {
      const isLocked = failureOf(error, '', false).kind === 'unauthorized';
      throw new Exit(
        1,
        isLocked
          ? `${server.address} wants a token, in OLLAMA_TOKEN.`
          : `No Ollama answers at ${server.address}. Start it, or name another with --host.`,
      );
    },
  );

  function choose(wanted?: string): ModelInfo {
    const named = model ?? wanted;
    const info = modelFor(named, models, {});
    if (!info)
      throw new Exit(1, `${server.address} has no model. Get one with: ollama pull qwen3:4b`);
    if (info.cloud && !model)
      throw new Exit(2, `${info.name} is a cloud model, and is used only if --model names it.`);
    if (!info.cloud && !findModel(models, info.name))
      throw new Exit(
        2,
        `${server.address} has no model ${info.name}. It has: ${models.map(({ name }) => name).join(', ') || 'none'}.`,
      );
    return info;
  }
  return { server, choose };
}
