import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../../simulator/listen';
import { exportTelemetry } from './exporter';
import { Meters } from './meters';
import { createResource } from './spans';

async function deliverTo(statusFor, names) {
  const taken = [];
  const server = await listen(async (request) => {
    const sent =
      (await request.json()).resourceSpans?.[0].scopeSpans[0].spans.map(({ name }) => name) ?? [];
    const status = statusFor(sent);
    if (status === 200) taken.push(...sent);
    return Response.json({}, { status });
  });
  onTestFinished(() => server.close());
  let waiting = names.map((name, index) => ({
    id: String(index + 1).repeat(32),
    spans: [{ id: '1'.repeat(16), name, start: 1, attributes: {} }],
  }));
  const outbox = {
    oldest: async (count) => waiting.slice(0, count),
    remove: async (ids) => (waiting = waiting.filter(({ id }) => !ids.includes(id))),
  };
  const resource = createResource('1', 'a');
  const meters = new Meters(resource, () => ({
    loaded: [],
    vram: [],
    running: [],
    waiting: [],
    max: [],
  }));
  const trouble = await exportTelemetry(
    outbox,
    { kind: 'collector', address: server.url },
    { resource, meters },
  );
  return { taken, trouble, waiting: waiting.length };
}

test('a trace that is refused holds no other back', async () => {
  expect(await deliverTo((sent) => (sent.includes('bad') ? 400 : 200), ['a', 'bad', 'b'])).toEqual({
    taken: ['a', 'b'],
    waiting: 0,
    trouble: { isPermanent: false, message: expect.stringContaining('refused a trace') },
  });
});

test('a wrong key loses nothing', async () => {
  expect(await deliverTo(() => 401, ['a', 'b'])).toEqual({
    taken: [],
    waiting: 2,
    trouble: { isPermanent: true, message: expect.stringContaining('Check the key') },
  });
});

test('a backend that takes no metrics is no trouble', async () => {
  expect(await deliverTo((sent) => (sent.length > 0 ? 200 : 404), ['a'])).toEqual({
    taken: ['a'],
    waiting: 0,
  });
});
