import { fileURLToPath } from 'node:url';
import {
  test as base,
  type PlaywrightTestArgs,
  type PlaywrightTestOptions,
  type PlaywrightWorkerArgs,
  type PlaywrightWorkerOptions,
  type TestType,
} from '@playwright/test';
import { serveSite } from '../hosting/site';
import { ScriptedModel } from './model';
import { Paddock } from './paddock';

export { expect } from '@playwright/test';
export type { ReplyPart as Part, ScriptedReply as Reply } from '../simulator/script';
export type { Difference, ReplayReport as Report, ReportedStep } from '../workbench/replay/report';
export { paddockFile, type FileSource, type PaddockFile } from './file';
export { callTo, gate, MODEL, ScriptedModel, text } from './model';
export { Paddock, type Run } from './paddock';

export interface PaddockFixtures {
  /** A simulated Ollama that gives the replies which the test scripts. */
  model: ScriptedModel;
  /** The app, open in a new browser profile and connected to `model`. */
  paddock: Paddock;
}

export interface PaddockOptions {
  /**
   * The address of a Paddock that is already being served. By default, the package's own build is
   * served.
   */
  paddockUrl: string | undefined;
}

const moduleUrl = import.meta.url;

type WorkerFixtures = PaddockOptions & { paddockSite: string };

export const test: TestType<
  PlaywrightTestArgs & PlaywrightTestOptions & PaddockFixtures,
  PlaywrightWorkerArgs & PlaywrightWorkerOptions & WorkerFixtures
> = base.extend<PaddockFixtures, WorkerFixtures>({
  paddockUrl: [undefined, { option: true, scope: 'worker' }],
  paddockSite: [
    async ({ paddockUrl }, use) => {
      if (paddockUrl) return use(paddockUrl);
      const site = await serveSite(fileURLToPath(new URL('../dist', moduleUrl)), 0);
      await use(`${site.url}/`);
      return site.close();
    },
    { scope: 'worker' },
  ],
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the dependencies from this pattern.
  async model({}, use) {
    const model = await new ScriptedModel().start();
    await use(model);
    await model.close();
  },
  async paddock({ page, model, paddockSite }, use) {
    await use(await new Paddock(page, model.url, paddockSite).open());
  },
});
