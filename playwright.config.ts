import { defineConfig } from '@playwright/test';
import { findChromium, findProgram } from './e2e/setup/chromium';

const firefox = process.env.FIREFOX_PATH || findProgram('firefox-esr', 'firefox');
const chromium = await findChromium();

/** Most pages are closed before optimised code would repay its making, which is a fifth of their CPU time. */
const SHORT_LIVED =
  '--js-flags=--no-wasm-tier-up,--no-wasm-dynamic-tiering,--no-maglev,--max-optimized-bytecode-size=0,--min-semi-space-size=16';
const COMPUTING = /(accessibility|hosting|in-tab|python|tool-programs|voice|wasi)\.spec/;

export default defineConfig({
  testDir: 'e2e',
  testMatch: '*.spec.ts',
  globalSetup: './e2e/setup/serve.ts',
  fullyParallel: true,
  forbidOnly: true,
  // A test waits for about a fifth of its time, which the third fills.
  workers: 3,
  // Generous, because no test measures speed: these only end one that has gone wrong.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  reporter: 'dot',
  use: {
    viewport: { width: 1440, height: 800 },
    locale: 'en-GB',
    timezoneId: 'UTC',
    serviceWorkers: 'block',
  },
  projects: [
    {
      name: 'chromium',
      testIgnore: COMPUTING,
      use: { launchOptions: { ...chromium, args: [SHORT_LIVED] } },
    },
    { name: 'chromium-optimising', testMatch: COMPUTING, use: { launchOptions: chromium } },
    {
      name: 'firefox',
      testMatch: 'smoke.spec.ts',
      use: {
        browserName: 'firefox',
        channel: 'moz-firefox',
        launchOptions: { executablePath: firefox },
      },
    },
  ],
});
