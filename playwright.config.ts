import { defineConfig } from '@playwright/test';
import { findChromium, findProgram } from './e2e/setup/chromium';

const firefox = process.env.FIREFOX_PATH || findProgram('firefox-esr', 'firefox');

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
    { name: 'chromium', use: { launchOptions: await findChromium() } },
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
