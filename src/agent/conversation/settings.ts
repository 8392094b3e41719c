import type { JsonObject } from '../../formats/json';
import type { ReplyFormat, Think } from '../turn/model';

/** How a chat asks its model. What is absent takes the model's default, or the one in `LIMITS`. */
export interface Settings extends Partial<Record<Limit, number>> {
  model?: string;
  /** The name of a scenario, or else of one agent. With neither, the default agent answers. */
  scenario?: string;
  agent?: string;
  /** `model` also answers for the agents that name another. */
  oneModel?: boolean;
  system?: string;
  /** Sampling options under Ollama's names. */
  options?: JsonObject;
  think?: Think;
  format?: ReplyFormat;
  /** Leaves the thinking of earlier turns out of what the model is shown. */
  dropThinking?: boolean;
  /** Offers `run_code` beside the tools. */
  codeMode?: boolean;
}

export const LIMITS = {
  /** Model requests in a turn. */
  maxSteps: { default: 12, min: 1, max: 200 },
  /** Steps of a turn that may make the very same call. */
  maxRepeats: { usual: 3, least: 1, most: 200 },
  /** Characters of a tool result that the model is shown. */
  resultChars: { usual: 16_000, least: 100, most: 16 * 2 ** 20 },
} as const;

export type Limit = keyof typeof LIMITS;

export function limitOf(settings: Settings, limit: Limit): number {
  return settings[limit] ?? LIMITS[limit].default;
}
