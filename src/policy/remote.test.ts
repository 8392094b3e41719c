import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../simulator/listen';
import { judge, reply } from './guard.fixture';

async function askPolicyServer(type, answer, rest = {}, path = '') {
  const requests = [];
  const server = await listen(async (request) => {
    requests.push({ path: new URL(request.url).pathname, body: await request.json() });
    return answer();
  });
  onTestFinished(() => server.close());
  const { decisions } = await judge(
    [{ id: 'p', type, url: server.url + path, ...rest }],
    reply('Hay'),
  );
  return { requests, decision: decisions[0] };
}

const context = {
  response: { role: 'assistant', content: 'Hay' },
  metadata: expect.objectContaining({ session_id: 's' }),
};

test('an HTTP policy is asked as the SDK of APS asks it', async () => {
  const { requests, decision } = await askPolicyServer('http', () =>
    Response.json({ decision: 'allow', audit: true }),
  );
  expect(requests).toEqual([
    { path: '/aps/evaluate', body: { policy_id: 'p', interception_point: 'output', context } },
  ]);
  expect(decision.action).toBe('audit');
});

test.each([
  ['', '/v1/data/aps/output', { decision: 'deny', reason: 'No', other: 1 }],
  ['', '/v1/data/aps/output', { decision: { decision: 'deny', reason: 'No' }, reason: 'Other' }],
  ['/v1/data/mine/decision', '/v1/data/mine/decision', { decision: 'deny', reason: 'No' }],
])('OPA at %j is asked at %s, and may answer %j', async (typed, path, result) => {
  const { requests, decision } = await askPolicyServer(
    'opa',
    () => Response.json({ result }),
    {},
    typed,
  );
  expect(requests).toEqual([{ path, body: { input: context } }]);
  expect(decision).toMatchObject({ action: 'deny', reason: 'No' });
});

test.each([
  ['http', () => Response.json({ decision: 'allow' }, { status: 503 }), /status 503/],
  ['http', () => new Response('Hay'), /not answer with JSON/],
  [
    'http',
    () => Response.json({ decision: 'deny', reason: ['Hay'] }),
    /^reason must be a string\.$/,
  ],
  ['http', () => new Response(null, { status: 307, headers: { location: '/other' } }), /redirects/],
  ['opa', () => Response.json({}), /undefined/],
])('a bad answer of %s is an evaluation error: %#', async (type, answer, reason) => {
  const { decision, requests } = await askPolicyServer(type, answer);
  expect([decision.action, decision.reason, requests.length]).toEqual([
    'evaluation_error',
    expect.stringMatching(reason),
    1,
  ]);
});

test.each(['http', 'opa'])('%s has a time-out', async (type) => {
  const { decision } = await askPolicyServer(type, () => new Promise(() => {}), { timeout_ms: 20 });
  expect(decision).toMatchObject({
    action: 'evaluation_error',
    reason: expect.stringContaining('within 0.02 s'),
  });
});
