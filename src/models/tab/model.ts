import type { Model } from '../../agent';
import { connectModel } from '../connect';
import type { ExchangeListener } from '../server/exchange';
import { stripServerName, type ModelInfo } from '../server/model-info';
import type { TabEngine } from './engine';
import { chooseDefaultWindow, TAB_SERVER } from './info';

/**
 * Creates a model that runs in the tab. A request for another context length loads the model again.
 */
export function createTabModel(
  engine: Pick<TabEngine, 'createFetch'>,
  info: ModelInfo,
  onExchange?: ExchangeListener,
): Model {
  return {
    name: info.name,
    simulated: info.simulated,
    reply(request, signal) {
      const requested = Number(request.options?.num_ctx);
      const contextLength =
        requested > 0
          ? Math.min(requested, info.trainedLength ?? requested)
          : chooseDefaultWindow(info);
      const server = {
        ...TAB_SERVER,
        fetch: engine.createFetch(stripServerName(info), contextLength),
      };
      return connectModel(server, info, onExchange).reply(request, signal);
    },
  };
}
