import { createClient } from './ollama/client';
import { listModels } from './ollama/list-models';
import { listOpenAiModels } from './openai/list-models';
import { isLoopback, isPrivateNetwork } from './server/address';
import { hasCapability, type ModelInfo } from './server/model-info';
import { StatusError, type Api, type Server } from './server/server';

/**
 * Why a server cannot be used. `origin` means that CORS refuses the page, and `permission` that the
 * browser blocks the local network.
 */
export type ConnectionProblem =
  'down' | 'origin' | 'permission' | 'mixed-content' | 'wrong-path' | 'unauthorized' | 'no-model';

export type ConnectionResult =
  | {
      ok: true;
      api: Api;
      version?: string;
      /** The models that can chat. */
      models: ModelInfo[];
      /** The models that can embed. Only Ollama says which those are. */
      embeddingModels?: ModelInfo[];
    }
  | { ok: false; problem: ConnectionProblem };

/** What the connection check needs to know about the page that it runs in. */
export interface PageContext {
  origin: string;
  /** Safari does not let an https page call plain http, even on loopback. */
  isSafari: boolean;
  /** The state of a permission, or `undefined` if the browser has none of that name. */
  permission(name: string): Promise<PermissionState | undefined>;
}

const TIMEOUT_MS = 8000;

async function fetchServerInfo(
  server: Server,
  signal: AbortSignal,
): Promise<ConnectionResult & { ok: true }> {
  if (server.api === 'openai')
    return { ok: true, api: 'openai', models: await listOpenAiModels(server, signal) };
  const { version } = (await createClient(server, signal).version()) as { version: unknown };
  if (typeof version !== 'string') throw new SyntaxError('The answer has no version.');
  const installed = await listModels(server, signal);
  const models = installed.filter((model) => hasCapability(model, 'completion'));
  const embeddingModels = installed.filter((model) => hasCapability(model, 'embedding'));
  return { ok: true, api: 'ollama', version, models, embeddingModels };
}

/**
 * Asks a server for its models, and finds out why if that fails. If no API is set and the server
 * does not answer as Ollama does, OpenAI's API is tried too. This function never throws.
 */
export async function checkConnection(
  server: Server,
  page: PageContext,
): Promise<ConnectionResult> {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  try {
    const connection = await fetchServerInfo(server, signal);
    return connection.models.length > 0 ? connection : { ok: false, problem: 'no-model' };
  } catch (error) {
    const problem = await diagnose(error, server, page, signal);
    const mayBeOpenAi = !server.api && (problem === 'wrong-path' || problem === 'origin');
    const asOpenAi = mayBeOpenAi
      ? await checkConnection({ ...server, api: 'openai' }, page)
      : undefined;
    return asOpenAi?.ok ? asOpenAi : { ok: false, problem };
  }
}

async function diagnose(
  error: unknown,
  server: Server,
  page: PageContext,
  signal: AbortSignal,
): Promise<ConnectionProblem> {
  if (error instanceof SyntaxError) return 'wrong-path';
  if (error instanceof StatusError) {
    if (error.status >= 500) return 'down';
    return error.status === 401 || error.status === 403 ? 'unauthorized' : 'wrong-path';
  }
  // The browser reports all the remaining problems with the same error. A `no-cors` request gets
  // through if CORS is the only obstacle.
  const { address, fetch: network = fetch } = server;
  const isReachable = await network(`${address}/api/version`, { mode: 'no-cors', signal }).then(
    () => true,
    () => false,
  );
  if (isReachable) return 'origin';

  const loopback = isLoopback(address);
  const insecure = page.origin.startsWith('https:') && address.startsWith('http:');
  const permission = await queryNetworkPermission(address, page);
  if (permission === 'denied' || (permission === 'prompt' && signal.aborted)) return 'permission';
  // In a browser that has a local network permission, that permission also allows plain http.
  if (insecure && (loopback ? page.isSafari : permission === undefined)) return 'mixed-content';
  return 'down';
}

/** Chrome asks before a page reaches an address more private than its own. */
async function queryNetworkPermission(
  address: string,
  page: PageContext,
): Promise<PermissionState | undefined> {
  const loopback = isLoopback(address);
  if (!URL.canParse(page.origin) || isLoopback(page.origin)) return undefined;
  if (!loopback && !isPrivateNetwork(address)) return undefined;
  const state = await page.permission(loopback ? 'loopback-network' : 'local-network');
  return state ?? page.permission('local-network-access');
}
