import type { JsonObject } from '../../formats/json';

/** A reply must be any JSON, or must fit a JSON Schema. */
export type ReplyFormat = 'json' | JsonObject;

export const THINK_LEVELS = ['low', 'medium', 'high', 'max'] as const;
export type Think = boolean | (typeof THINK_LEVELS)[number];

/** How a chat asks its model. An absent field takes the model's default, or the default in `LIMITS`. */
export interface Settings extends Partial<Record<Limit, number>> {
  model?: string;
  /** The scenario whose agents answer. */
  scenario?: string;
  /** The one agent that answers, if there is no scenario. With neither, the default agent answers. */
  agent?: string;
  /** `model` answers for every agent, even for an agent that names its own model. */
  oneModel?: boolean;
  system?: string;
  /** Sampling options under Ollama's names. */
  options?: JsonObject;
  think?: Think;
  format?: ReplyFormat;
  /** Leaves the thinking of earlier turns out of the prompt. */
  dropThinking?: boolean;
  /** Offers `run_code` beside the tools. */
  codeMode?: boolean;
  /** Has the model summarise old turns when they no longer fit the context window. */
  autoCompact?: boolean;
}

export const LIMITS = {
  /** Steps in a turn. */
  maxSteps: { default: 12, min: 1, max: 200 },
  /** Steps of a turn that may make the same call with the same arguments. */
  maxRepeats: { default: 3, min: 1, max: 200 },
  /** Characters of a tool's result that the model is shown. */
  resultChars: { default: 16_000, min: 100, max: 16 * 2 ** 20 },
} as const;

export type Limit = keyof typeof LIMITS;

export function limitOf(settings: Settings, limit: Limit): number {
  return settings[limit] ?? LIMITS[limit].default;
}
