import type { Attachment, Message, UserMessage } from '../../agent/conversation/message';
import type { Settings } from '../../agent/conversation/settings';
import { can, findModel, hasCloudName, type ModelInfo } from '../../models/catalog';
import type { Agent } from '../../scenarios/scenario';

/** How a model's calls are taken: as the server delivers them, also where they are written as text, or forced into shape. */
export const CALL_MODES = ['native', 'text', 'guided'] as const;
export type CallMode = (typeof CALL_MODES)[number];

/** What the user has said of models, by name. */
export interface ModelPreferences {
  /** The one that they chose last. */
  last?: string;
  /** Cloud models that may be sent conversations. */
  consented?: string[];
  /** Models whose calls are run even when written as text. */
  writesCalls?: string[];
  /** Models whose calls are guided, which outranks that. */
  guided?: string[];
}

export function callModeOf(
  { name }: Pick<ModelInfo, 'name'>,
  { guided, writesCalls }: ModelPreferences,
): CallMode {
  if (guided?.includes(name)) return 'guided';
  return writesCalls?.includes(name) ? 'text' : 'native';
}

export function withCallMode(
  preferences: ModelPreferences,
  name: string,
  mode: CallMode,
): ModelPreferences {
  const list = (isOn: boolean, names: string[] = []): string[] => [
    ...names.filter((other) => other !== name),
    ...(isOn ? [name] : []),
  ];
  return {
    ...preferences,
    writesCalls: list(mode === 'text', preferences.writesCalls),
    guided: list(mode === 'guided', preferences.guided),
  };
}

export const withGuidance = (info: ModelInfo, mode: CallMode): ModelInfo =>
  !!info.guided === (mode === 'guided') ? info : { ...info, guided: mode === 'guided' };

/**
 * The model for a chat. One that the chat names is kept even if the server does not list it, so
 * that no other answers in its place. A cloud model is never chosen while there is a local one.
 */
export function pickModel(
  named: string | undefined,
  models: readonly ModelInfo[],
  { last = '' }: ModelPreferences,
): ModelInfo | undefined {
  if (named)
    return (
      findModel(models, named) ?? { name: named, cloud: hasCloudName(named), simulated: false }
    );
  const local = models.filter(({ cloud }) => !cloud);
  return (
    findModel(models, last) ?? local.find((model) => can(model, 'tools')) ?? local[0] ?? models[0]
  );
}

export function needsConsent(
  { name, cloud }: ModelInfo,
  { consented = [] }: ModelPreferences,
): boolean {
  return cloud && !consented.includes(name);
}

export interface RequestParts<T> {
  history: readonly Message[];
  tools: readonly T[];
  settings: Settings;
}

export const isImage = (attachment: Attachment): boolean => !('text' in attachment);

export function hasImage(message: Message): message is UserMessage {
  return message.role === 'user' && !!message.attachments?.some(isImage);
}

/** Leaves out what the server would refuse for this model. The chat screen says so beforehand. */
export function fitToModel<T>(
  model: ModelInfo,
  { history, tools, settings }: RequestParts<T>,
): RequestParts<T> {
  const withoutImages = (message: Message): Message =>
    hasImage(message)
      ? { ...message, attachments: message.attachments?.filter((file) => !isImage(file)) }
      : message;
  return {
    history: can(model, 'vision') ? history : history.map(withoutImages),
    tools: can(model, 'tools') ? tools : [],
    settings: {
      ...settings,
      ...(!can(model, 'thinking') && { think: undefined }),
      ...(!can(model, 'tools') && { codeMode: false }),
    },
  };
}

/** The context that a chat gets. `usual` is what the server has been seen to give this model unasked. */
export function contextWindow(
  { trainedLength = Infinity, fixedWindow }: ModelInfo,
  { options }: Settings,
  usual: number | undefined,
): number | undefined {
  if (fixedWindow) return isFinite(fixedWindow) ? fixedWindow : undefined;
  return typeof options?.num_ctx === 'number' ? Math.min(options.num_ctx, trainedLength) : usual;
}

/** What the user has set in the chat outranks what an agent brings. */
export function withAgentSettings(agent: Agent | undefined, settings: Settings): Settings {
  return agent
    ? {
        ...settings,
        think: settings.think ?? agent.think,
        options: { ...agent.options, ...settings.options },
      }
    : settings;
}
