import type { Model } from '../../agent';
import { connectModel } from '../connect';
import type { ExchangeListener } from '../server/exchange';
import { stripServerName, type ModelInfo } from '../server/model-info';
import type { TabEngine } from './engine';
import { chooseDefaultWindow, TAB_SERVER } from './info';

/** A request for another length of context loads the model again. */
export function createTabModel(
  engine: Pick<TabEngine, 'createFetch'>,
  info: ModelInfo,
  watch?: ExchangeListener,
): Model {
  return {
    name: info.name,
    simulated: info.simulated,
    reply(request, signal) {
      const asked = Number(request.options?.num_ctx);
      const window =
        asked > 0 ? Math.min(asked, info.trainedLength ?? asked) : chooseDefaultWindow(info);
      const server = { ...TAB_SERVER, fetch: engine.createFetch(stripServerName(info), window) };
      return connectModel(server, info, watch).reply(request, signal);
    },
  };
}
