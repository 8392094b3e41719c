import type { Model } from '../agent/model';
import type { ModelInfo } from './catalog';
import type { Watch } from './exchange';
import { guided } from './guided/model';
import { ollamaModel } from './ollama/model';
import { openAiModel } from './openai/model';
import type { Server } from './server';

export function modelOn(server: Server, info: ModelInfo, watch?: Watch): Model {
  const model = (server.api === 'openai' ? openAiModel : ollamaModel)(server, info, watch);
  return info.guided ? guided(model) : model;
}
