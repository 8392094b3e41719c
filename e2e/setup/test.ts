import { test as base, expect } from '@playwright/test';
import { App } from './app';
import { Ollama } from './ollama';

export { expect };

export const test = base.extend({
  /** Every test fails on an uncaught error or a breach of the CSP, in any tab. */
  async context({ context }, use) {
    const faults = [];
    context.on('weberror', (event) => faults.push(event.error().stack ?? event.error().message));
    context.on(
      'console',
      (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()),
    );
    await use(context);
    expect(faults).toEqual([]);
  },

  // eslint-disable-next-line no-empty-pattern -- Playwright reads the dependencies from this pattern.
  async ollama({}, use) {
    const ollama = await new Ollama().start();
    await use(ollama);
    await ollama.close();
  },

  /** The app, not yet opened. */
  async unopened({ page, ollama }, use) {
    await use(new App(page, ollama.url));
  },

  async app({ unopened }, use) {
    await use(await unopened.open());
  },
});
