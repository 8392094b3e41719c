import { setTimeout as pause } from 'node:timers/promises';
import { percentile } from '../../src/telemetry/statistics';
import { ADD, CLERK, TOKEN } from '../setup/api';
import { execute, saved, serving } from '../setup/command';
import { test } from '../setup/test';
import { medians } from './measures';

const [CLIENTS, ROUND_MS, FIRST_BYTE_MS] = [100, 15_000, 200];
const WORDS = Array.from({ length: 20 }, () => ['Some more words ', { wait: 40 }]).flat();

async function startServers(script) {
  const bare = await serving([
    'simulate',
    await saved('script.json', JSON.stringify([script])),
    '--port',
    '0',
  ]);
  const file = await saved('shop.json', { tools: [ADD], agents: [CLERK] });
  const api = await serving(['api', '--port', '0', '--host', bare.url, '--with', file], undefined, {
    PADDOCK_TOKEN: TOKEN,
  });
  return { bare, api };
}

/** Gives the time to the first byte. */
async function request(url, model) {
  const started = performance.now();
  const body = JSON.stringify({ model, messages: [{ role: 'user', content: 'Go' }] });
  const response = await fetch(`${url}/api/chat`, {
    method: 'POST',
    body,
    headers: { authorization: `Bearer ${TOKEN}` },
  });
  if (!response.ok) throw new Error(await response.text());
  const reader = response.body.getReader();
  await reader.read();
  const time = performance.now() - started;
  while (!(await reader.read()).done);
  return time;
}

/** The clients join evenly over the time of one request and its pause. */
async function firstByteP95(url, model, pauseMs) {
  const [times, end] = [[], performance.now() + ROUND_MS];
  async function client(_, index) {
    await pause((index * (1000 + pauseMs)) / CLIENTS);
    while (performance.now() < end) {
      times.push(await request(url, model));
      await pause(pauseMs);
    }
  }
  await Promise.all(Array.from({ length: CLIENTS }, client));
  return percentile(times, 95);
}

for (const pauseMs of [1500, 0])
  test(`paddock api: the first byte, with pauses of ${pauseMs} ms`, async () => {
    const { bare, api } = await startServers([{ wait: FIRST_BYTE_MS }, ...WORDS]);
    const [ours, floor] = await medians(
      3,
      () => firstByteP95(api.url, 'Clerk', pauseMs),
      () => firstByteP95(bare.url, 'simulated:script', pauseMs),
    );
    await Promise.all([api.stop(), bare.stop()]);
    const ratio = ours / floor;
    console.log(
      `First byte at ${CLIENTS} clients, P95: ${ours.toFixed(1)} ms against ${floor.toFixed(1)} ms bare: ${ratio.toFixed(3)}x, ${ratio < 1.1 ? 'met' : 'MISSED'} (must reach 1.1x)`,
    );
  });

test('paddock api: memory over 10,000 requests', async () => {
  const { bare, api } = await startServers(['Some words']);
  const sizes = [];
  for (let thousand = 0; thousand < 10; thousand++) {
    const client = async () => {
      for (let sent = 0; sent < 1000 / CLIENTS; sent++) await request(api.url, 'Clerk');
    };
    await Promise.all(Array.from({ length: CLIENTS }, client));
    sizes.push(Math.round((await execute('ps', ['-o', 'rss=', '-p', String(api.pid)])).out / 1024));
  }
  await Promise.all([api.stop(), bare.stop()]);
  console.log(`Resident memory after each 1,000 requests, in MiB: ${sizes.join(', ')}`);
});
