import type { LocalServer } from '../simulator/listen';
import { CommandError } from './command';

export function readPort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535)
    throw new CommandError(
      2,
      `--port takes a number from 0 to 65535, not ${JSON.stringify(text)}.`,
    );
  return Number(text);
}

/** Resolves to `undefined` if the port is in use or not allowed. */
export async function tryListening(
  starting: Promise<LocalServer>,
): Promise<LocalServer | undefined> {
  return starting.catch((error: unknown) => {
    if (['EADDRINUSE', 'EACCES'].includes((error as { code?: string }).code ?? ''))
      return undefined;
    throw error;
  });
}

export const portInUseError = (port: number): CommandError =>
  new CommandError(2, `The port ${port} is in use, or not allowed. Name another with --port.`);
