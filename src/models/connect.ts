import type { Model, ModelRequest } from '../agent';
import { buildGuidedRequest, withGuidedCalls } from './guided/model';
import { createOllamaModel } from './ollama/model';
import { buildRequestBody as ollamaBody } from './ollama/wire';
import { createOpenAiModel } from './openai/model';
import { buildRequestBody as openAiBody, chatUrl } from './openai/wire';
import type { Exchange, ExchangeListener } from './server/exchange';
import { stripServerName, type ModelInfo } from './server/model-info';
import type { Server } from './server/server';

export function connectModel(server: Server, info: ModelInfo, watch?: ExchangeListener): Model {
  const model = (server.api === 'openai' ? createOpenAiModel : createOllamaModel)(
    server,
    info,
    watch,
  );
  return info.guided ? withGuidedCalls(model) : model;
}

/** What such a model would send, without its token. Ollama's client builds its own request, which a test holds this to. */
export function buildHttpRequest(
  { address, api }: Server,
  info: Pick<ModelInfo, 'name' | 'serverName' | 'guided'>,
  request: ModelRequest,
): Pick<Exchange, 'url' | 'headers' | 'body'> {
  const [url, bodyOf] =
    api === 'openai' ? [chatUrl(address), openAiBody] : [`${address}/api/chat`, ollamaBody];
  const body = {
    ...bodyOf(stripServerName(info), info.guided ? buildGuidedRequest(request) : request),
    stream: true,
  };
  return { url, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
}
