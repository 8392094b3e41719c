import type { Model, ModelRequest } from '../agent';
import { idOf, type ModelInfo } from './catalog';
import type { Exchange, Watch } from './exchange';
import { guided, guidedRequest } from './guided/model';
import { ollamaModel } from './ollama/model';
import { requestBody as ollamaBody } from './ollama/wire';
import { openAiModel } from './openai/model';
import { chatUrl, requestBody as openAiBody } from './openai/wire';
import type { Server } from './server';

export function modelOn(server: Server, info: ModelInfo, watch?: Watch): Model {
  const model = (server.api === 'openai' ? openAiModel : ollamaModel)(server, info, watch);
  return info.guided ? guided(model) : model;
}

/** What such a model would send, without its token. Ollama's client builds its own request, which a test holds this to. */
export function requestOn(
  { address, api }: Server,
  info: Pick<ModelInfo, 'name' | 'home' | 'guided'>,
  request: ModelRequest,
): Pick<Exchange, 'url' | 'headers' | 'body'> {
  const [url, bodyOf] =
    api === 'openai' ? [chatUrl(address), openAiBody] : [`${address}/api/chat`, ollamaBody];
  const body = {
    ...bodyOf(idOf(info), info.guided ? guidedRequest(request) : request),
    stream: true,
  };
  return { url, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
}
