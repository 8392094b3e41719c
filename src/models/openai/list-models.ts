import { valueAt, type Json } from '../../formats/json';
import { openAiEndpoint } from '../../formats/openai-endpoint';
import { hasCloudName, type ModelInfo } from '../server/model-info';
import { sendRequest, type Server } from '../server/server';

const fetchJson = async (server: Server, url: string, signal: AbortSignal): Promise<Json> =>
  (await sendRequest(server, url, { signal })).json() as Promise<Json>;

/**
 * llama.cpp silently drops tools if the model's template has no place for them. Only `/props`
 * reveals this.
 */
async function fetchLlamaCppCapabilities(
  server: Server,
  signal: AbortSignal,
): Promise<string[] | undefined> {
  const props = await fetchJson(server, `${server.address}/props`, signal).catch(() => null);
  const tools = valueAt(props, ['chat_template_caps', 'supports_tools']);
  if (typeof tools !== 'boolean') return undefined;
  const hasVision = valueAt(props, ['modalities', 'vision']) === true;
  return ['completion', 'thinking', ...(tools ? ['tools'] : []), ...(hasVision ? ['vision'] : [])];
}

/**
 * Lists a server's chat models. Throws if the request fails, and throws a `SyntaxError` if the
 * response is not a list of models.
 */
export async function listOpenAiModels(server: Server, signal: AbortSignal): Promise<ModelInfo[]> {
  const data = valueAt(await fetchJson(server, openAiEndpoint(server.address, 'models'), signal), [
    'data',
  ]);
  if (data !== null && !Array.isArray(data))
    throw new SyntaxError('The answer is not a list of models.');
  const listed = data ?? [];
  const isLlamaCpp = listed.length === 1 && valueAt(listed[0], ['owned_by']) === 'llamacpp';
  const capabilities = isLlamaCpp ? await fetchLlamaCppCapabilities(server, signal) : undefined;

  return listed.flatMap((model): ModelInfo | [] => {
    const readNumber = (...path: string[]): number | undefined => {
      const value = valueAt(model, path);
      return typeof value === 'number' && value > 0 ? value : undefined;
    };
    const name = valueAt(model, ['id']);
    if (typeof name !== 'string' || /(^|[-/])embed/i.test(name)) return [];
    return {
      name,
      capabilities,
      cloud: hasCloudName(name),
      simulated: valueAt(model, ['owned_by']) === 'simulated',
      bytes: readNumber('meta', 'size'),
      trainedLength: readNumber('meta', 'n_ctx_train'),
      fixedWindow: readNumber('meta', 'n_ctx') ?? readNumber('max_model_len') ?? Infinity,
    };
  });
}
