import type { Message, Reply, Settings } from '../../agent';
import {
  findModel,
  hasCapability,
  hasCloudName,
  type ModelInfo,
} from '../../models/server/model-info';
import type { Agent } from '../../scenarios/scenario';

/**
 * How a model's calls are obtained. `native` takes the calls that the server delivers. `text` also
 * runs calls that the model wrote as text. `guided` forces the shape of calls with a JSON Schema.
 * `auto` is `native` until a step goes wrong in a way that guidance fixes, and `guided` from then on.
 */
export const CALL_MODES = ['native', 'text', 'guided', 'auto'] as const;
export type CallMode = (typeof CALL_MODES)[number];

/** The user's stored choices about models. Each list holds the names of models. */
export interface ModelPreferences {
  /** The model that the user chose last. */
  last?: string;
  /** The cloud models that may be sent conversations. */
  consented?: string[];
  /** The models in the call mode `text`. */
  writesCalls?: string[];
  /** The models in the call mode `guided`. This list takes precedence over `writesCalls`. */
  guided?: string[];
  /** The models for which the user has chosen `native` over the default, `auto`. */
  native?: string[];
  /** The models for which the user has chosen `auto`. This matters for a simulated model, whose default is `native`. */
  auto?: string[];
  /** The models in the mode `auto` that have turned out to need guided calls. */
  neededGuidance?: string[];
}

/** The mode that the user has chosen for a model. The default is `auto`, except for a simulated model. */
export function chosenCallMode(
  { name, simulated }: Pick<ModelInfo, 'name' | 'simulated'>,
  { guided, writesCalls, native, auto }: ModelPreferences,
): CallMode {
  if (guided?.includes(name)) return 'guided';
  if (writesCalls?.includes(name)) return 'text';
  if (auto?.includes(name)) return 'auto';
  return simulated || native?.includes(name) ? 'native' : 'auto';
}

/** The mode in force: the chosen one, or `guided` if `auto` has already switched. */
export function callModeOf(
  model: Pick<ModelInfo, 'name' | 'simulated'>,
  preferences: ModelPreferences,
): CallMode {
  const mode = chosenCallMode(model, preferences);
  return mode === 'auto' && preferences.neededGuidance?.includes(model.name) ? 'guided' : mode;
}

/** Without a mode, the model returns to its default. */
export function withCallMode(
  preferences: ModelPreferences,
  name: string,
  mode?: CallMode,
): ModelPreferences {
  const updateList = (isListed: boolean, names: string[] = []): string[] => [
    ...names.filter((other) => other !== name),
    ...(isListed ? [name] : []),
  ];
  return {
    ...preferences,
    writesCalls: updateList(mode === 'text', preferences.writesCalls),
    guided: updateList(mode === 'guided', preferences.guided),
    native: updateList(mode === 'native', preferences.native),
    auto: updateList(mode === 'auto', preferences.auto),
    neededGuidance: updateList(false, preferences.neededGuidance),
  };
}

/** Marks a model as guided or not. In the mode `auto`, a model that the server lists without tools is guided from the start. */
export function withGuidance(model: ModelInfo, mode: CallMode): ModelInfo {
  const lacksTools = !!model.capabilities && !model.capabilities.includes('tools');
  const guided = mode === 'guided' || (mode === 'auto' && lacksTools);
  return !!model.guided === guided ? model : { ...model, guided };
}

/** The name of the model that answers for an agent in a chat. Without a name, the default model answers. */
export function wantedModelName(settings: Settings, agent: Agent | undefined): string | undefined {
  return (settings.oneModel ? undefined : agent?.model) ?? settings.model;
}

/**
 * Finds the model with a name, or picks the default. A named model is returned even if the server
 * does not list it, so that no other model answers in its place. The default is never a cloud model
 * that the user has not chosen while there is a local one.
 */
export function pickModel(
  name: string | undefined,
  models: readonly ModelInfo[],
  { last = '' }: ModelPreferences,
): ModelInfo | undefined {
  if (name) return findModel(models, name) ?? { name, cloud: hasCloudName(name), simulated: false };
  const local = models.filter(({ cloud }) => !cloud);
  return (
    findModel(models, last) ??
    local.find((model) => hasCapability(model, 'tools')) ??
    local.find((model) => hasCapability(model, 'completion')) ??
    local[0] ??
    models[0]
  );
}

export function needsConsent(
  { name, cloud }: ModelInfo,
  { consented = [] }: ModelPreferences,
): boolean {
  return cloud && !consented.includes(name);
}

/** Switches off the settings that the server would refuse for this model. */
export function settingsForModel(model: ModelInfo, settings: Settings): Settings {
  return {
    ...settings,
    ...(!hasCapability(model, 'thinking') && { think: undefined }),
    ...(!hasCapability(model, 'tools') && { codeMode: false }),
  };
}

/** The context window in tokens, if it is known. `defaultWindow` is what the server gives the model when a chat sets none. */
export function contextWindow(
  { trainedLength = Infinity, fixedWindow }: ModelInfo,
  { options }: Settings,
  defaultWindow: number | undefined,
): number | undefined {
  if (fixedWindow) return isFinite(fixedWindow) ? fixedWindow : undefined;
  return typeof options?.num_ctx === 'number'
    ? Math.min(options.num_ctx, trainedLength)
    : defaultWindow;
}

/** The windows to assume: Ollama's default on a small machine, and a modest one for a hosted model. */
const ASSUMED_WINDOWS = { ollama: 4096, other: 32_768 };

/** The window to plan for if it is not known in advance. An earlier reply may have learnt it from the server. */
export function assumeWindow(
  { name, fixedWindow, cloud }: ModelInfo,
  history: readonly Message[],
): number {
  const earlier = history.findLast(
    (message): message is Reply => message.role === 'assistant' && message.model === name,
  );
  return (
    earlier?.sent?.window ?? (fixedWindow || cloud ? ASSUMED_WINDOWS.other : ASSUMED_WINDOWS.ollama)
  );
}

/** Adds an agent's options to a chat's settings. The chat's own settings take precedence. */
export function withAgentSettings(agent: Agent | undefined, settings: Settings): Settings {
  if (!agent) return settings;
  return {
    ...settings,
    think: settings.think ?? agent.think,
    options: { ...agent.options, ...settings.options },
  };
}
