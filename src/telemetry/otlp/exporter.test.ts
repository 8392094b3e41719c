import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../../simulator/listen';
import { exportTelemetry } from './exporter';
import { Meters } from './meters';
import { createResource } from './spans';

async function deliverTo(statusFor, names) {
  const accepted = [];
  const server = await listen(async (request) => {
    const sent =
      (await request.json()).resourceSpans?.[0].scopeSpans[0].spans.map(({ name }) => name) ?? [];
    const status = statusFor(sent);
    if (status === 200) accepted.push(...sent);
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
  const error = await exportTelemetry(
    outbox,
    { kind: 'collector', address: server.url },
    { resource, meters },
  );
  return { accepted, error, waiting: waiting.length };
}

test('a refused trace does not hold back the others', async () => {
  expect(await deliverTo((sent) => (sent.includes('bad') ? 400 : 200), ['a', 'bad', 'b'])).toEqual({
    accepted: ['a', 'b'],
    waiting: 0,
    error: { isPermanent: false, message: expect.stringContaining('refused a trace') },
  });
});

test('a wrong key loses nothing', async () => {
  expect(await deliverTo(() => 401, ['a', 'b'])).toEqual({
    accepted: [],
    waiting: 2,
    error: { isPermanent: true, message: expect.stringContaining('Check the key') },
  });
});

test('a backend that takes no metrics causes no error', async () => {
  expect(await deliverTo((sent) => (sent.length > 0 ? 200 : 404), ['a'])).toEqual({
    accepted: ['a'],
    waiting: 0,
  });
});
