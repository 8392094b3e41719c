// The guard alone, beside a copy of the history that it judges, and the finding of sources alone.
import { SourceFinder } from '../../../src/agent';
import { createGuard } from '../../../src/policy/guard';

const BATCH = 100;

/** The mean time of each, over a batch, because the clock is coarse. Every guard is new, and remembers nothing. */
globalThis.timeBoth = async (policies, messages) => {
  const hearing = { facts: {}, signal: new AbortController().signal };
  async function judge() {
    const { decisions } = await createGuard(policies, () => ({}), {}).judge(
      { point: 'input', messages },
      hearing,
    );
    if (decisions.length !== policies.length) throw new Error('Not every rule was asked');
  }
  const times = [];
  for (const work of [judge, () => structuredClone(messages)]) {
    const started = performance.now();
    for (let round = 0; round < BATCH; round++) await work();
    times.push((performance.now() - started) / BATCH);
  }
  return times;
};

/** The mean time to find the sources of one call. Every finder is new, and has parsed nothing. */
globalThis.timeSources = (branch, args, rounds) => {
  const started = performance.now();
  for (let round = 0; round < rounds; round++) new SourceFinder(branch).find(args);
  return (performance.now() - started) / rounds;
};
