import { defineConfig } from '@playwright/test';
import tests from '../../playwright.config';
import { findChromium } from '../setup/chromium';

/** Playwright is only the runner here. The benchmark is no part of `npm test`. */
export default defineConfig({
  testMatch: '*.bench.ts',
  globalSetup: '../setup/serve.ts',
  outputDir: '../../test-results',
  workers: 1,
  timeout: 0,
  expect: { timeout: 300_000 },
  reporter: 'list',
  use: { ...tests.use, launchOptions: await findChromium() },
});
