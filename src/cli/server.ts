import { findModel, type ModelInfo } from '../models/catalog';
import { readAddress } from '../models/ollama/address';
import { failureOf } from '../models/ollama/failure';
import { ollamaModel } from '../models/ollama/model';
import { listModels } from '../models/ollama/models';
import type { Venue } from '../workbench/memory-chat';
import { modelFor } from '../workbench/model-choice';
import { Exit, orRefuse, type Flag, type Values } from './command';

const PATIENCE_MS = 10_000;

export const SERVER_FLAGS = {
  host: {
    value: 'URL',
    help: 'The Ollama server. Else OLLAMA_HOST, else localhost. OLLAMA_TOKEN is its token',
  },
  api: { value: 'ollama', help: 'The API that the server speaks' },
} as const satisfies Record<string, Flag>;

/** `named` are the models that the user has asked for by name. */
export async function connect(
  { host, api = 'ollama' }: Values<typeof SERVER_FLAGS>,
  named: readonly (string | undefined)[],
): Promise<Required<Pick<Venue, 'server' | 'choose' | 'connect'>>> {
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
    const info = modelFor(wanted, models, {});
    if (!info)
      throw new Exit(1, `${server.address} has no model. Get one with: ollama pull qwen3:4b`);
    if (info.cloud && !(wanted && named.includes(wanted)))
      throw new Exit(2, `${info.name} is a cloud model, and is used only if --model names it.`);
    if (!info.cloud && !findModel(models, info.name))
      throw new Exit(
        2,
        `${server.address} has no model ${info.name}. It has: ${models.map(({ name }) => name).join(', ') || 'none'}.`,
      );
    return info;
  }
  return {
    server: server.address,
    choose,
    connect: (info) => Promise.resolve(ollamaModel(server, info)),
  };
}
