import { atHome, type ModelInfo } from '../catalog';
import type { Gguf } from './gguf';

/** The home of the models that run in the tab. No server may have this name. */
export const TAB = 'tab';

export function infoOf({ name, bytes, tools, trainedLength }: Gguf): ModelInfo {
  const capabilities = ['completion', ...(tools ? ['tools'] : [])];
  return atHome({ name, bytes, trainedLength, capabilities, cloud: false, simulated: false }, TAB);
}

export const usualWindowOf = ({ trainedLength = Infinity }: ModelInfo): number =>
  Math.min(4096, trainedLength);

/** No request goes to it. It is what the Request pane shows. */
export const TAB_SERVER = { address: 'http://this-tab.invalid', api: 'openai' } as const;
