import type { Model, ModelRequest } from '../agent';
import type { JsonObject } from '../formats/json';
import { buildGuidedRequest, withGuidedCalls } from './guided/model';
import { createOllamaModel } from './ollama/model';
import * as ollamaWire from './ollama/wire';
import { createOpenAiModel } from './openai/model';
import * as openAiWire from './openai/wire';
import type { Exchange, ExchangeListener } from './server/exchange';
import { stripServerName, type ModelInfo } from './server/model-info';
import { JSON_HEADERS, type Api, type Server } from './server/server';

/** What Paddock needs in order to speak one model API. */
interface ApiAdapter {
  createModel: (server: Server, info: ModelInfo, onExchange?: ExchangeListener) => Model;
  buildChatUrl: (address: string) => string;
  buildRequestBody: (model: string, request: ModelRequest) => JsonObject;
}

const ADAPTERS: Record<Api, ApiAdapter> = {
  ollama: {
    createModel: createOllamaModel,
    buildChatUrl: ollamaWire.buildChatUrl,
    buildRequestBody: ollamaWire.buildRequestBody,
  },
  openai: {
    createModel: createOpenAiModel,
    buildChatUrl: openAiWire.buildChatUrl,
    buildRequestBody: openAiWire.buildRequestBody,
  },
};

const chooseAdapter = ({ api }: Server): ApiAdapter => ADAPTERS[api ?? 'ollama'];

/** Creates the `Model` for one of a server's models. Nothing is sent until the model is asked for a reply. */
export function connectModel(
  server: Server,
  info: ModelInfo,
  onExchange?: ExchangeListener,
): Model {
  const model = chooseAdapter(server).createModel(server, info, onExchange);
  return info.guided ? withGuidedCalls(model) : model;
}

/** Builds the HTTP request that a connected model would send, without the token, so that it can be shown. */
export function buildHttpRequest(
  server: Server,
  info: Pick<ModelInfo, 'name' | 'serverName' | 'guided'>,
  request: ModelRequest,
): Pick<Exchange, 'url' | 'headers' | 'body'> {
  const { buildChatUrl, buildRequestBody } = chooseAdapter(server);
  const sent = info.guided ? buildGuidedRequest(request) : request;
  return {
    url: buildChatUrl(server.address),
    headers: { ...JSON_HEADERS },
    body: JSON.stringify(buildRequestBody(stripServerName(info), sent)),
  };
}
