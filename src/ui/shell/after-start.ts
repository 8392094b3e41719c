import { enhancePage } from '../browser/enhance';
import type { App } from '../state/app';
import { installServiceWorker } from './updates';

/** The part of starting that waits until the composer is on screen. */
export async function finishStart(app: App): Promise<void> {
  enhancePage();
  if (import.meta.env.PROD) await installServiceWorker(app);
}
