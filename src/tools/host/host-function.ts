import type { CallScope, Outcome } from '../../agent';
import type { Json, JsonObject } from '../../formats/json';
import type { InstalledTool, ToolEnvironment } from '../environment';
import { FailureError } from '../failure-error';

export interface HostCallContext {
  environment: ToolEnvironment;
  installed: InstalledTool;
  scope: CallScope;
  /** Returns only if the tool may do this, after asking the user if need be. */
  requireGrant: (grant: string) => Promise<void>;
}

/** One function of `host`. It takes its arguments by name, and throws what the tool should see. */
export interface HostFunction {
  schema: object;
  /** Gives arguments the one spelling that is acted on, so that no other gets past a policy. */
  normalise?: (args: never) => JsonObject;
  readsOutside?: (args: never) => boolean;
  run: (args: never, use: HostCallContext) => Promise<Json>;
}

export const TEXT = { type: 'string' };

export function argumentsSchema(properties: object, required: string[] = []): object {
  return { type: 'object', properties, required, additionalProperties: false };
}

/** The value of an outcome, or its failure as an error. */
export function unwrapOutcome(outcome: Outcome): Json {
  if (!outcome.ok) throw new FailureError(outcome.failure);
  return outcome.json ? (JSON.parse(outcome.content) as Json) : outcome.content;
}
