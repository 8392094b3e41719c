/** The result of reading outside data: a value that can be trusted, or an error message for the user. */
export type Result<T> = { ok: true; value: T } | { ok: false; message: string };

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Thrown when something that the user supplied is wrong, as opposed to a bug or a server's failure. */
export class InputError extends Error {}
