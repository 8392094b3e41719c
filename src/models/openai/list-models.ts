import { valueAt, type Json } from '../../formats/json';
import { openAiEndpoint } from '../../formats/openai-endpoint';
import { hasCloudName, type ModelInfo } from '../server/model-info';
import { sendRequest, type Server } from '../server/server';

const get = async (server: Server, url: string, signal: AbortSignal): Promise<Json> =>
  (await sendRequest(server, url, { signal })).json() as Promise<Json>;

/** llama.cpp leaves out, without a word, the tools that a model's template has no place for. It says so only here. */
async function capabilitiesOn(server: Server, signal: AbortSignal): Promise<string[] | undefined> {
  const props = await get(server, `${server.address}/props`, signal).catch(() => null);
  const tools = valueAt(props, ['chat_template_caps', 'supports_tools']);
  if (typeof tools !== 'boolean') return undefined;
  const sees = valueAt(props, ['modalities', 'vision']) === true;
  return ['completion', 'thinking', ...(tools ? ['tools'] : []), ...(sees ? ['vision'] : [])];
}

/** It throws what `send` throws, and a `SyntaxError` if the answer is no list of models. */
export async function listOpenAiModels(server: Server, signal: AbortSignal): Promise<ModelInfo[]> {
  const data = valueAt(await get(server, openAiEndpoint(server.address, 'models'), signal), [
    'data',
  ]);
  if (data !== null && !Array.isArray(data))
    throw new SyntaxError('The answer is not a list of models.');
  const listed = data ?? [];
  const isLlama = listed.length === 1 && valueAt(listed[0], ['owned_by']) === 'llamacpp';
  const capabilities = isLlama ? await capabilitiesOn(server, signal) : undefined;

  return listed.flatMap((model): ModelInfo | [] => {
    const figure = (...path: string[]): number | undefined => {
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
      bytes: figure('meta', 'size'),
      trainedLength: figure('meta', 'n_ctx_train'),
      fixedWindow: figure('meta', 'n_ctx') ?? figure('max_model_len') ?? Infinity,
    };
  });
}
