import { answerChat } from './chat';
import { checkRequest } from './check-request';
import { withCors } from './cors';
import { ModelRegistry, withTag, type SimulatedModel } from './model-registry';
import { answerCompletion, answerModelList } from './openai';
import { answerPull, type PullableModel } from './pull';
import { errorResponse, jsonResponse, textResponse } from './responses';
import type { ReplyScript } from './script';

export interface Simulation {
  models: readonly SimulatedModel[];
  script: ReplyScript;
  /** The models that can be pulled. */
  offers?: readonly PullableModel[];
  /**
   * The origins that may call the simulator, each with at most one `*`. The default is Ollama's own
   * list.
   */
  origins?: readonly string[];
  /**
   * How many tokens each word or mark of a prompt counts for, since tokenisers differ. The default
   * is 1.
   */
  tokenScale?: number;
  /** The version of Ollama to imitate. */
  version?: '0.33.0-rc2' | '0.24.0';
}

type Body = Record<string, unknown>;
type Route = [
  method: string,
  answer: (body: Body, signal: AbortSignal) => Response | Promise<Response>,
];

/**
 * Creates a scripted Ollama, as a function from `Request` to `Response`. Call it in place of
 * `fetch`, or serve it with `listen`.
 */
export function createSimulator(simulation: Simulation): (request: Request) => Promise<Response> {
  const routes = buildRoutes(simulation);

  return async (request) => {
    const [method, answer] = routes.get(new URL(request.url).pathname) ?? [];
    const response = await withCors(request, simulation.origins, async () => {
      if (!answer) return textResponse('404 page not found', 404);
      if (method !== request.method) return textResponse('405 method not allowed', 405);
      const body = method === 'GET' ? {} : await readBody(request);
      return body instanceof Response ? body : answer(body, request.signal);
    });
    if (method && method !== request.method) response.headers.set('allow', method);
    return response;
  };
}

function buildRoutes({
  models,
  script,
  offers = [],
  tokenScale = 1,
  version = '0.33.0-rc2',
}: Simulation): Map<string, Route> {
  const registry = new ModelRegistry(models);
  const isOlderVersion = version === '0.24.0';
  const notFound = (name: string): Response => errorResponse(404, `model '${name}' not found`);

  function show({ model }: Body): Response {
    const name = String(model);
    const found = registry.find(name);
    return found
      ? jsonResponse(registry.show(found))
      : notFound(isOlderVersion ? name : withTag(name));
  }

  // The official client still names the model under `name` here, which Ollama also takes.
  function remove({ name, model = name }: Body): Response {
    return registry.remove(String(model)) ? new Response() : notFound(String(model));
  }

  function download({ name, model = name }: Body, signal: AbortSignal): Response {
    return answerPull(
      offers.find((offer) => withTag(offer.name) === withTag(String(model))),
      registry,
      signal,
    );
  }

  function reply(body: Body, signal: AbortSignal): Response | Promise<Response> {
    const request = checkRequest(body);
    return request instanceof Response
      ? request
      : answerChat(request, { registry, script, tokenScale, isOlderVersion }, signal);
  }

  return new Map<string, Route>([
    ['/', ['GET', () => textResponse('Ollama is running', 200, 'text/plain; charset=utf-8')]],
    ['/api/version', ['GET', () => jsonResponse({ version })]],
    ['/api/tags', ['GET', () => jsonResponse({ models: registry.tags(isOlderVersion) })]],
    ['/api/ps', ['GET', () => jsonResponse({ models: registry.ps() })]],
    ['/api/show', ['POST', show]],
    ['/api/pull', ['POST', download]],
    ['/api/delete', ['DELETE', remove]],
    ['/api/chat', ['POST', reply]],
    [
      '/v1/models',
      ['GET', () => answerModelList(registry.tags(isOlderVersion) as { name: string }[])],
    ],
    [
      '/v1/chat/completions',
      ['POST', (body, signal) => answerCompletion(body, (request) => reply(request, signal))],
    ],
  ]);
}

async function readBody(request: Request): Promise<Body | Response> {
  const text = await request.text();
  if (!text) return errorResponse(400, 'missing request body');
  try {
    return { ...(JSON.parse(text) as Body) };
  } catch (error) {
    return errorResponse(400, (error as Error).message);
  }
}
