import type { CallScope, Failure, Outcome } from '../../agent';
import type { Json, JsonObject } from '../../formats/json';
import { errorMessage } from '../../formats/result';
import type { InstalledTool, ToolEnvironment } from '../environment';

export interface Use {
  world: ToolEnvironment;
  installed: InstalledTool;
  scope: CallScope;
  /** Returns only if the tool may do this, after asking the user if need be. */
  need: (grant: string) => Promise<void>;
}

/** One function of `host`. It takes its arguments by name, and throws what the tool should see. */
export interface HostFunction {
  schema: object;
  /** Gives arguments the one spelling that is acted on, so that no other gets past a policy. */
  normalise?: (args: never) => JsonObject;
  readsOutside?: (args: never) => boolean;
  run: (args: never, use: Use) => Promise<Json>;
}

export const TEXT = { type: 'string' };

export function named(properties: object, required: string[] = []): object {
  return { type: 'object', properties, required, additionalProperties: false };
}

/** A failure on its way through a tool's code. */
export class FailureError extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super([failure.message, ...(failure.hints ?? [])].join(' '));
    this.name = failure.kind === 'denied' ? 'NotAllowedError' : 'Error';
    this.failure = { kind: failure.kind, message: this.message };
  }
}

export function failureOf(error: unknown): Failure {
  return error instanceof FailureError
    ? error.failure
    : { kind: 'error', message: errorMessage(error) };
}

/** Tools can tell this error by its name, `NotAllowedError`. */
export const notAllowed = (message: string): Error => new FailureError({ kind: 'denied', message });

/** The value of an outcome, or its failure as an error. */
export function valueOf(outcome: Outcome): Json {
  if (!outcome.ok) throw new FailureError(outcome.failure);
  return outcome.json ? (JSON.parse(outcome.content) as Json) : outcome.content;
}
