import { withServerName, type ModelInfo } from '../server/model-info';
import type { GgufInfo } from './gguf';

/** The server name of the models that run in the tab. No real server may have this name. */
export const TAB_SERVER_NAME = 'tab';

export function toModelInfo({ name, bytes, tools, trainedLength }: GgufInfo): ModelInfo {
  const capabilities = ['completion', ...(tools ? ['tools'] : [])];
  return withServerName(
    { name, bytes, trainedLength, capabilities, cloud: false, simulated: false },
    TAB_SERVER_NAME,
  );
}

/** Gives the context length to load a model with when the chat does not set one. */
export const chooseDefaultWindow = ({ trainedLength = Infinity }: ModelInfo): number =>
  Math.min(4096, trainedLength);

/** No request goes to this address. It exists so that the Request pane has an address to show. */
export const TAB_SERVER = { address: 'http://this-tab.invalid', api: 'openai' } as const;
