import { once } from 'node:events';
import { connectModel } from '../models/connect';
import { listModels } from '../models/ollama/list-models';
import { listOpenAiModels } from '../models/openai/list-models';
import { readAddress } from '../models/server/address';
import { toModelFailure } from '../models/server/failure';
import { findModel, type ModelInfo } from '../models/server/model-info';
import { APIS, type Server } from '../models/server/server';
import { pickModel } from '../workbench/turn/model-choice';
import type { Runtime } from '../workbench/turn/runtime';
import { CommandError, parseChoice, unwrapInput, type Flag, type FlagValues } from './command';

const PATIENCE_MS = 10_000;

export const SERVER_FLAGS = {
  host: {
    placeholder: 'URL',
    help: 'The server. Else OLLAMA_HOST, else localhost. OLLAMA_TOKEN is its token or key',
  },
  api: { placeholder: APIS.join('|'), help: 'The API that the server speaks. Usually ollama' },
} as const satisfies Record<string, Flag>;

const SPEAKERS = {
  ollama: {
    list: listModels,
    silence: 'No Ollama answers',
    remedy:
      'Start it, or name another with --host. For llama.cpp, vLLM or LM Studio, add --api openai.',
  },
  openai: {
    list: listOpenAiModels,
    silence: "No server of OpenAI's API answers",
    remedy: 'Start it, or name another with --host.',
  },
};

/**
 * If a process's first connection is closed at once, Node's `fetch` may never settle. Nothing is
 * then left to wait for, and Node would end without a word.
 */
function unlessStranded<T>(work: Promise<T>): Promise<T> {
  const stranded = once(process, 'beforeExit').then(() =>
    Promise.reject(new Error('It was cut off.')),
  );
  return Promise.race([work, stranded]);
}

export interface ConnectOptions {
  /** The models that the user has named, which may be cloud models. */
  namedModels: readonly (string | undefined)[];
  skipRetries?: boolean;
}

export async function connectToServer(
  { host, api: asked = 'ollama' }: FlagValues<typeof SERVER_FLAGS>,
  { namedModels, skipRetries }: ConnectOptions,
): Promise<Pick<Runtime, 'chooseModel' | 'connect'> & { serverOf: () => Server }> {
  const api = parseChoice('--api', asked, APIS);
  const { list, silence, remedy } = SPEAKERS[api];
  const { OLLAMA_HOST = '', OLLAMA_TOKEN: token } = process.env;
  const read = host === undefined ? readAddress(OLLAMA_HOST) : readAddress(host, api);
  const server = { address: unwrapInput(read, host ?? 'OLLAMA_HOST'), api, token, skipRetries };
  const listing = list(server, AbortSignal.timeout(PATIENCE_MS));
  const models = await unlessStranded(listing).catch((error: unknown) => {
    const isLocked = toModelFailure(error, '', false).kind === 'unauthorized';
    throw new CommandError(
      1,
      isLocked
        ? `${server.address} wants a token, in OLLAMA_TOKEN.`
        : `${silence} at ${server.address}. ${remedy}`,
    );
  });

  function chooseModel(wanted?: string): ModelInfo {
    const info = pickModel(wanted, models, {});
    if (!info)
      throw new CommandError(
        1,
        `${server.address} has no model. Get one with: ollama pull qwen3:4b`,
      );
    if (info.cloud && !(wanted && namedModels.includes(wanted)))
      throw new CommandError(
        2,
        `${info.name} is a cloud model, and is used only if --model names it.`,
      );
    if (!info.cloud && !findModel(models, info.name))
      throw new CommandError(
        2,
        `${server.address} has no model ${info.name}. It has: ${models.map(({ name }) => name).join(', ') || 'none'}.`,
      );
    return info;
  }
  return {
    serverOf: () => server,
    chooseModel,
    connect: (info) => Promise.resolve(connectModel(server, info)),
  };
}
