import { test as base, expect } from '../../src/testing';
import { App } from './app';
import { Collector } from './collector';
import { callTo, text } from './ollama';
import { Site } from './site';
import { AudioServer } from './voice';

export { expect };

/**
 * Firefox reports a download that a reload cancelled, such as a font's, as an error of the page. The
 * number is its code NS_BINDING_ABORTED. A download that fails has another code.
 */
const CANCELLED_DOWNLOAD = /download failed .*status=2152398850\b/;

/** A fixture that starts a server for one test. */
const serving = (Server) =>
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the dependencies from this pattern.
  async function ({}, use) {
    const server = await new Server().start();
    await use(server);
    await server.close();
  };

export const test = base.extend({
  /** Every test fails on an uncaught error, a breach of the CSP or a record that reads as damaged, in any tab. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the dependencies from this pattern.
  faults: ({}, use) => use([]),
  async context({ context, faults }, use) {
    context.on('weberror', (event) => {
      const { stack, message } = event.error();
      if (!CANCELLED_DOWNLOAD.test(stack + message)) faults.push(stack ?? message);
    });
    context.on(
      'console',
      (message) =>
        /Content.Security.Policy|is damaged/i.test(message.text()) && faults.push(message.text()),
    );
    await use(context);
    expect(faults).toEqual([]);
  },

  // eslint-disable-next-line no-empty-pattern -- Playwright reads the dependencies from this pattern.
  paddockUrl: [({}, use) => use(process.env.APP_URL), { scope: 'worker' }],
  ollama: ({ model }, use) => use(model),
  /** Where requests have gone, from pages and their workers. Blobs and Python's frame have no origin. */
  async origins({ context }, use) {
    const origins = new Set();
    context.on('request', (request) => {
      const { origin } = new URL(request.url());
      if (origin !== 'null') origins.add(origin);
    });
    await use(origins);
  },
  site: serving(Site),
  otherSite: serving(Site),
  collector: serving(Collector),
  audio: serving(AudioServer),

  /** The app, not yet opened. */
  async unopened({ page, ollama }, use) {
    await use(new App(page, ollama.url));
  },

  /** Has the model make a call, answers its approvals in order, and gives what the model is told. */
  async call({ app, ollama }, use) {
    await use(async (name, args = {}, ...answers) => {
      ollama.reply(callTo(name, args), text('Done'));
      await app.send('Go', ...answers);
      return ollama.lastResult();
    });
  },

  async app({ unopened }, use) {
    await use(await unopened.open());
  },
});
