// Seeds every property test. PADDOCK_SEED and PADDOCK_RUNS try other cases, and more of them.
import { readFileSync } from 'node:fs';
import { expect, vi } from 'vitest';

function wholeNumber(name, usual) {
  const given = process.env[name];
  if (!given) return usual;
  if (!/^[1-9]\d*$/.test(given)) throw new Error(`${name} must be a whole number above 0.`);
  return Number(given);
}

// Loading it takes a tenth of a second, which a file with no properties is spared.
if (readFileSync(expect.getState().testPath, 'utf8').includes("'fast-check'")) {
  const { configureGlobal } = await import('fast-check');
  configureGlobal({
    includeErrorInReport: true,
    seed: wholeNumber('PADDOCK_SEED', 1),
    numRuns: wholeNumber('PADDOCK_RUNS', 100),
  });
  if (process.env.PADDOCK_RUNS) vi.setConfig({ testTimeout: 3_600_000 });
}
