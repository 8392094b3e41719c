import { setTimeout as pause } from 'node:timers/promises';
import { percentile } from '../../src/telemetry/statistics';
import { paddock, saved, serving } from '../setup/command';
import { test } from '../setup/test';
import { median } from './measures';

const [USERS, SPAWN_RATE, SECONDS, PAUSE_S, TURNS, FIRST_BYTE_MS] = [100, 20, 20, 1.5, 3, 200];
const WORDS = Array.from({ length: 20 }, () => ['Some more words ', { wait: 40 }]).flat();

/** The same users, who do nothing but send a request and read its bytes. */
async function bare(url) {
  const [times, end] = [[], performance.now() + SECONDS * 1000];
  const body = JSON.stringify({
    model: 'simulated:script',
    messages: [{ role: 'user', content: 'Go' }],
  });
  async function user(_, index) {
    await pause((index * 1000) / SPAWN_RATE);
    while (performance.now() < end) {
      const started = performance.now();
      const reader = (await fetch(`${url}/api/chat`, { method: 'POST', body })).body.getReader();
      await reader.read();
      times.push(performance.now() - started);
      while (!(await reader.read()).done);
      await pause(PAUSE_S * 1000);
    }
  }
  await Promise.all(Array.from({ length: USERS }, user));
  return percentile(times, 95);
}

async function generated(url) {
  const flags = {
    host: url,
    users: USERS,
    'spawn-rate': SPAWN_RATE,
    time: SECONDS,
    pause: PAUSE_S,
    turns: TURNS,
    out: test.info().outputPath('load.json'),
  };
  const { out } = await paddock([
    'load',
    '--json',
    ...Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`),
  ]);
  return JSON.parse(out).metrics.find(({ name }) => name === 'ttfb/all');
}

test('the load generator, against bare requests', async () => {
  const script = await saved('script.json', JSON.stringify([[{ wait: FIRST_BYTE_MS }, ...WORDS]]));
  const { url, stop } = await serving(['simulate', script, '--port', '0']);
  const [ours, floor] = [[], []];
  for (let round = 0; round < 3; round++) {
    floor.push(await bare(url));
    ours.push(await generated(url));
  }
  stop();
  const [p50, p95] = ['p50', 'p95'].map((key) => median(ours.map((metric) => metric[key])));
  const ratio = p95 / median(floor);
  console.log(
    `First byte at ${USERS} users, scripted as ${FIRST_BYTE_MS} ms: P50 ${p50.toFixed(1)} ms, P95 ${p95.toFixed(1)} ms, ` +
      `against ${median(floor).toFixed(1)} ms bare: ${ratio.toFixed(3)}x, ${ratio < 1.1 ? 'met' : 'MISSED'} (must reach 1.1x)`,
  );
});
