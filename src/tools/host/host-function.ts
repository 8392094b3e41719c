import type { CallScope, Outcome } from '../../agent';
import type { Json, JsonObject } from '../../formats/json';
import type { InstalledTool, ToolEnvironment } from '../environment';
import { FailureError } from '../failure-error';

/** What a host function is given besides its arguments. */
export interface HostCallContext {
  environment: ToolEnvironment;
  installed: InstalledTool;
  scope: CallScope;
  /** Returns only if the tool has this grant, or the user allows it now. Otherwise throws. */
  requireGrant: (grant: string) => Promise<void>;
}

/**
 * One function of `host`. A host function takes its arguments by name, and throws the error that
 * the tool should see.
 */
export interface HostFunction {
  /** The JSON Schema of the arguments. */
  schema: object;
  /**
   * Rewrites the arguments in the spelling that will be acted on, so that another spelling cannot
   * slip past a policy.
   */
  normalise?: (args: never) => JsonObject;
  /** Whether this call brings content from outside into the chat. */
  readsOutside?: (args: never) => boolean;
  run: (args: never, context: HostCallContext) => Promise<Json>;
}

export const TEXT = { type: 'string' };

export function argumentsSchema(properties: object, required: string[] = []): object {
  return { type: 'object', properties, required, additionalProperties: false };
}

/** Gives an outcome's value, or throws its failure. */
export function unwrapOutcome(outcome: Outcome): Json {
  if (!outcome.ok) throw new FailureError(outcome.failure);
  return outcome.json ? (JSON.parse(outcome.content) as Json) : outcome.content;
}
