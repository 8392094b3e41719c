/** The agents and scenarios that are served, and how each API lists them. */
import { DEFAULT_AGENT, type Settings } from '../agent';
import { hasCapability, type ModelInfo } from '../models/server/model-info';
import { MemoryChat } from '../workbench/turn/memory-chat';
import type { Runtime } from '../workbench/turn/runtime';
import { ApiError } from './protocol';

export interface ServedModel {
  name: string;
  description: string;
  settings: Settings;
  /** The model that answers first. */
  model: ModelInfo;
}

/**
 * A scenario takes the place of an agent with the same name. A library without agents is served as
 * `default`, and under the names in `serverModels`, so that a client need not change its model's name.
 * Throws if an agent lacks a policy or a model.
 */
export function listServedModels(
  runtime: Runtime,
  base: Settings,
  serverModels: readonly ModelInfo[],
): ServedModel[] {
  const { agents, scenarios } = runtime.library;
  const serve = (name: string, chosen: Settings, description = ''): ServedModel => {
    const settings = { ...base, ...chosen };
    return { name, description, settings, model: new MemoryChat(runtime, { settings }).model };
  };
  const served = [
    ...agents.map(({ definition: { name, description } }) =>
      serve(name, { agent: name }, description),
    ),
    ...scenarios.map(({ definition: { name, description } }) =>
      serve(name, { scenario: name }, description),
    ),
  ];
  if (served.length > 0) return [...new Map(served.map((one) => [one.name, one])).values()];
  const local = base.model
    ? []
    : serverModels.filter((model) => !model.cloud && hasCapability(model, 'completion'));
  return [serve(DEFAULT_AGENT, {}), ...local.map(({ name }) => serve(name, { model: name }))];
}

/** Ollama's clients may add or leave out `:latest`. */
export function findServedModel(served: readonly ServedModel[], wanted: string): ServedModel {
  const withoutTag = (name: string): string => name.replace(/:latest$/, '');
  const found =
    served.find(({ name }) => name === wanted) ??
    served.find(({ name }) => withoutTag(name) === withoutTag(wanted));
  if (found) return found;
  const names = served.map(({ name }) => name).join(', ');
  throw new ApiError(
    404,
    'model_not_found',
    `The model '${wanted.slice(0, 200)}' was not found. The models are: ${names}.`,
  );
}

export const describeForOpenAi = ({ name, model }: ServedModel): object => ({
  id: name,
  object: 'model',
  created: 0,
  owned_by: model.simulated ? 'simulated' : 'paddock',
});

/** The fields of both `/api/tags` and `/api/show`. With guided calls, every model can use tools. */
export function describeForOllama({ name, model }: ServedModel): object {
  const family = model.simulated ? 'simulated' : 'paddock';
  const optional = ['vision', 'thinking'].filter((capability) => hasCapability(model, capability));
  return {
    name,
    model: name,
    modified_at: new Date(0).toISOString(),
    size: model.bytes ?? 0,
    digest: '',
    details: {
      parent_model: model.name,
      format: family,
      family,
      families: [family],
      parameter_size: model.parameterSize ?? '',
      quantization_level: '',
    },
    capabilities: ['completion', 'tools', ...optional],
  };
}
