// The guard alone, beside a copy of the history that it judges.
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
