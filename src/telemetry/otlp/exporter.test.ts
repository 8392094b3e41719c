import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../../simulator/listen';
import { exportTelemetry } from './exporter';
import { Meters } from './meters';
import { createResource } from './spans';

async function deliverTo(statusFor, names, responseBody = {}) {
  const accepted = [];
  const server = await listen(async (request) => {
    const isJson = request.headers.get('content-type') === 'application/json';
    const body = await request.text();
    const sent = isJson
      ? (JSON.parse(body).resourceSpans?.[0].scopeSpans[0].spans.map(({ name }) => name) ?? [])
      : names.filter((name) => body.includes(name));
    const status = statusFor(sent, isJson);
    if (status === 200) accepted.push(...sent);
    return isJson ? Response.json(responseBody, { status }) : new Response(null, { status });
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

test.each([404, 405, 415, 501])(
  'a backend that answers metrics with %i causes no error',
  async (status) => {
    expect(await deliverTo((sent) => (sent.length > 0 ? 200 : status), ['a'])).toEqual({
      accepted: ['a'],
      waiting: 0,
    });
  },
);

test('a backend that refuses JSON gets protobuf', async () => {
  expect(await deliverTo((_sent, isJson) => (isJson ? 415 : 200), ['first', 'second'])).toEqual({
    accepted: ['first', 'second'],
    waiting: 0,
  });
});

test('spans that the backend rejects are reported, and a warning alone is not', async () => {
  const deliver = (rejectedSpans) =>
    deliverTo(() => 200, ['a'], { partialSuccess: { rejectedSpans, errorMessage: 'too old' } });
  expect((await deliver('4')).error.message).toContain('rejected 4 spans: too old');
  expect((await deliver('0')).error).toBeUndefined();
});
