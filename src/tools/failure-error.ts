import type { Failure } from '../agent';
import { errorMessage } from '../formats/result';

/** Carries a call's `Failure` as an exception, so that it can pass through a tool's code. */
export class FailureError extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super([failure.message, ...(failure.hints ?? [])].join(' '));
    this.name = failure.kind === 'denied' ? 'NotAllowedError' : 'Error';
    this.failure = { kind: failure.kind, message: this.message };
  }
}

/** Gives the failure that an exception carries. Any other exception is a failure of the kind `error`. */
export function toFailure(error: unknown): Failure {
  return error instanceof FailureError
    ? error.failure
    : { kind: 'error', message: errorMessage(error) };
}

/** Creates the error for a refused action. Tool code can recognise it by its name, `NotAllowedError`. */
export const createDeniedError = (message: string): Error =>
  new FailureError({ kind: 'denied', message });
