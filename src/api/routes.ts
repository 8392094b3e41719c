import { z } from 'zod';
import { version } from '../../package.json';
import type { Json } from '../formats/json';
import { complete, type Service } from './complete';
import { forward, parseJsonBody, readBody, sendJson, type Exchange } from './http';
import { OLLAMA } from './ollama';
import { OPENAI } from './openai';
import { ApiError, parseBody, type Protocol } from './protocol';
import type { Enqueue } from './queue';
import { describeForOllama, describeForOpenAi, findServedModel } from './served-models';

export type Route = (exchange: Exchange) => Promise<void> | void;

const MODEL_PATH = '/v1/models/';
const showSchema = z.object({ model: z.string().optional(), name: z.string().optional() });

/** Returns a function that finds the route for a method and a path, or throws an `ApiError`. */
export function createRouter(
  service: Service,
  enqueue: Enqueue,
  maxBytes: number,
): (method: string, path: string) => Route {
  const { models } = service;
  const readJsonBody = async (exchange: Exchange): Promise<Json> =>
    parseJsonBody(await readBody(exchange, maxBytes));
  const json =
    (body: object): Route =>
    ({ response }) =>
      sendJson(response, body);
  // A waiting request's body is not read, so that the queue takes no memory.
  const chat =
    (protocol: Protocol): Route =>
    (exchange) =>
      enqueue(exchange.signal, async () =>
        answerChat(service, protocol, await readJsonBody(exchange), exchange),
      );

  let mcpHandler: Promise<{ fetch: (request: Request) => Promise<Response> }> | undefined;
  const mcp: Route = (exchange) =>
    enqueue(exchange.signal, async () => {
      // The SDK is slow to load, and most servers do without it.
      mcpHandler ??= import('./mcp').then(({ createHttpHandler }) => createHttpHandler(service));
      const [handler, body] = await Promise.all([mcpHandler, readBody(exchange, maxBytes)]);
      await forward(exchange, body, handler.fetch);
    });

  const routes = new Map<string, Route>([
    ['GET /v1/models', json({ object: 'list', data: models.map(describeForOpenAi) })],
    ['POST /v1/chat/completions', chat(OPENAI)],
    ['GET /api/version', json({ version })],
    ['GET /api/tags', json({ models: models.map(describeForOllama) })],
    ['GET /api/ps', json({ models: [] })],
    ['POST /api/chat', chat(OLLAMA)],
    [
      'POST /api/show',
      async (exchange) => {
        const { model, name = '' } = parseBody(showSchema, await readJsonBody(exchange));
        sendJson(exchange.response, {
          ...describeForOllama(findServedModel(models, model ?? name)),
          model_info: {},
        });
      },
    ],
    ['POST /mcp', mcp],
    ...models.map((model): [string, Route] => [
      `GET ${MODEL_PATH}${model.name}`,
      json(describeForOpenAi(model)),
    ]),
  ]);

  return (method, path) => {
    const route = routes.get(`${method} ${path}`);
    if (route) return route;
    if (routes.has(`GET ${path}`) || routes.has(`POST ${path}`))
      throw new ApiError(405, 'method_not_allowed', `${path} does not take ${method}.`);
    throw new ApiError(
      404,
      path.startsWith(MODEL_PATH) ? 'model_not_found' : 'not_found',
      `There is nothing at ${path}.`,
    );
  };
}

/** The headers wait for the first piece of the reply, so that an early failure gets its own status. */
async function answerChat(
  service: Service,
  protocol: Protocol,
  body: Json,
  { response, signal }: Exchange,
): Promise<void> {
  const { request, writer } = protocol.read(body);
  if (findServedModel(service.models, request.model).model.simulated)
    response.setHeader('x-paddock-simulated', 'true');
  if (!request.isStreamed) {
    const whole = { text: '', thinking: '' };
    const completion = await complete(
      service,
      request,
      signal,
      ({ type, text }) => (whole[type] += text),
    );
    return sendJson(response, writer.whole(whole.text, whole.thinking, completion));
  }

  function write(text: string): void {
    if (!response.headersSent)
      response.writeHead(200, {
        'content-type': writer.streamType,
        'cache-control': 'no-cache',
        'x-accel-buffering': 'no',
      });
    response.write(text);
  }
  try {
    write(
      writer.last(await complete(service, request, signal, (delta) => write(writer.delta(delta)))),
    );
  } catch (error) {
    if (!response.headersSent || !(error instanceof ApiError)) throw error;
    write(writer.error(error));
  }
  response.end();
}
