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

const LIST_TIMEOUT_MS = 10_000;

export const SERVER_FLAGS = {
  host: {
    placeholder: 'URL',
    help: 'The server. Default: OLLAMA_HOST, or localhost. Its token or key is read from OLLAMA_TOKEN',
  },
  api: { placeholder: APIS.join('|'), help: 'The API of the server. Default: ollama' },
} as const satisfies Record<string, Flag>;

const API_CLIENTS = {
  ollama: {
    list: listModels,
    unreachable: 'No Ollama answers',
    advice:
      'Start it, or name another with --host. For llama.cpp, vLLM or LM Studio, add --api openai.',
  },
  openai: {
    list: listOpenAiModels,
    unreachable: 'No OpenAI-compatible server answers',
    advice: 'Start it, or name another with --host.',
  },
};

/**
 * If a process's first connection is closed at once, Node's `fetch` may never settle. Nothing is
 * then left to wait for, and Node would exit without a message.
 */
function rejectIfNeverSettled<T>(promise: Promise<T>): Promise<T> {
  const exiting = once(process, 'beforeExit').then(() =>
    Promise.reject(new Error('The connection was closed.')),
  );
  return Promise.race([promise, exiting]);
}

/** Ollama's own clients read the key for its hosted service from `OLLAMA_API_KEY`, and send that key nowhere else. */
export function findToken(address: string, env: NodeJS.ProcessEnv): string | undefined {
  const isHosted = new URL(address).origin === 'https://ollama.com';
  return env.OLLAMA_TOKEN || (isHosted ? env.OLLAMA_API_KEY : undefined);
}

export interface ConnectOptions {
  /** The models that the user has named. A cloud model is used only if it is among them. */
  namedModels: readonly (string | undefined)[];
  /** Does not retry a request that the server refuses as busy. */
  skipRetries?: boolean;
}

/** Lists the server's models, and returns the part of a `Runtime` that chooses and reaches them. */
export async function connectToServer(
  { host, api: apiName = 'ollama' }: FlagValues<typeof SERVER_FLAGS>,
  { namedModels, skipRetries }: ConnectOptions,
): Promise<
  Pick<Runtime, 'chooseModel' | 'connect'> & {
    serverOf: () => Server;
    serverModels: readonly ModelInfo[];
  }
> {
  const api = parseChoice('--api', apiName, APIS);
  const { list, unreachable, advice } = API_CLIENTS[api];
  const { OLLAMA_HOST = '' } = process.env;
  const given = host === undefined ? readAddress(OLLAMA_HOST) : readAddress(host, api);
  const address = unwrapInput(given, host ?? 'OLLAMA_HOST');
  const server = { address, api, token: findToken(address, process.env), skipRetries };
  const listing = list(server, AbortSignal.timeout(LIST_TIMEOUT_MS));
  const models = await rejectIfNeverSettled(listing).catch((error: unknown) => {
    const { kind, status = 0, detail = '' } = toModelFailure(error, '', false);
    const needsToken = kind === 'unauthorized';
    // A status up to 405 may come from any web server at a wrong address.
    if (!needsToken && status > 405)
      throw new CommandError(
        1,
        `${server.address} did not list its models (status ${status}): ${detail}`,
      );
    throw new CommandError(
      1,
      needsToken
        ? `${server.address} needs a token. Set it in OLLAMA_TOKEN.`
        : `${unreachable} at ${server.address}. ${advice}`,
    );
  });

  function chooseModel(requested?: string): ModelInfo {
    const info = pickModel(requested, models, {});
    if (!info)
      throw new CommandError(
        1,
        `${server.address} has no model. Get one with: ollama pull qwen3:4b`,
      );
    if (info.cloud && !(requested && namedModels.includes(requested)))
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
    serverModels: models,
    chooseModel,
    connect: (info) => Promise.resolve(connectModel(server, info)),
  };
}
