import type { Model } from '../../agent';
import { idOf, type ModelInfo } from '../catalog';
import { modelOn } from '../connect';
import type { Watch } from '../exchange';
import type { Engine } from './engine';
import { TAB_SERVER, usualWindowOf } from './info';

/** A request for another length of context loads the model again. */
export function tabModel(engine: Pick<Engine, 'fetchFor'>, info: ModelInfo, watch?: Watch): Model {
  return {
    name: info.name,
    simulated: info.simulated,
    reply(request, signal) {
      const asked = Number(request.options?.num_ctx);
      const window = asked > 0 ? Math.min(asked, info.trainedLength ?? asked) : usualWindowOf(info);
      const server = { ...TAB_SERVER, fetch: engine.fetchFor(idOf(info), window) };
      return modelOn(server, info, watch).reply(request, signal);
    },
  };
}
