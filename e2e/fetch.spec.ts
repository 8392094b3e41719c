import { gzipSync } from 'node:zlib';
import { tool } from './setup/app';
import { expect, test } from './setup/test';

const GET = tool(
  'get',
  `const reply = await host.fetch(args.url, args.options);
   const body = await reply.text();
   return { ...reply, body: body.slice(0, 500), length: body.length, headers: Object.fromEntries(reply.headers) };`,
);
const failure = (kind, words) => ({ error: { kind, message: expect.stringContaining(words) } });

test.beforeEach(({ app }) => app.import({ tools: [GET] }));

test('nothing is sent until it is allowed, and a grant covers one method at one origin', async ({
  app,
  call,
  site,
  otherSite,
}) => {
  expect(await call('get', { url: site.url }, 'Deny')).toEqual(
    failure('denied', `send GET requests to ${site.url}`),
  );
  expect(site.hits).toBe(0);

  expect(await call('get', { url: site.url }, 'Allow once')).toMatchObject({
    status: 200,
    ok: true,
    body: 'hello',
  });
  await call('get', { url: `${site.url}/a` }, 'Always allow');
  await call('get', { url: `${site.url}/b` });
  await expect(app.articles('tool').last()).toContainText(`host.fetch GET ${site.url}/b → 200`);

  await call('get', { url: site.url, options: { method: 'POST', body: 'x' } }, 'Deny');
  await call('get', { url: otherSite.url }, 'Deny');
  expect([site.hits, otherSite.hits]).toEqual([3, 0]);
  await call(
    'get',
    { url: site.url, options: { method: 'put', body: 'é', headers: { 'X-A': 1 } } },
    'Allow once',
  );
  expect(site.requests.at(-1)).toMatchObject({ method: 'PUT', body: 'é', headers: { 'x-a': '1' } });
});

test('a grant lasts, is shown and revoked, and passes to no import or copy', async ({
  app,
  call,
  site,
  page,
}) => {
  await call('get', { url: site.url }, 'Always allow');
  await page.reload();
  await call('get', { url: site.url });
  expect(JSON.stringify((await app.export()).tools)).not.toContain(site.url);

  await app.import({
    tools: [{ ...GET, description: 'Another', grants: [`fetch GET ${site.url}`] }],
  });
  await app.button('New chat').click();
  await call('get', { url: site.url }, 'Deny');

  const revoke = app.button(`Revoke fetch: GET ${site.url}`);
  await app.link('Tools').click();
  await app.link('get The get tool').click();
  await app.button('Duplicate').click();
  await expect(app.field('Name')).toHaveValue('get_2');
  await expect(revoke).toBeHidden();
  await app.link('get The get tool').click();
  await revoke.click();
  await app.field('Sample arguments').fill(JSON.stringify({ url: site.url }));
  await app.button('Run').click();
  await app.button('Deny').click();
  await expect(app.field('Trial')).toContainText('Failed: denied');
  expect(site.hits).toBe(2);
});

test('the app and the model server cannot be asked for, however they are spelt', async ({
  call,
  ollama,
  page,
}) => {
  const { port } = new URL(ollama.url);
  for (const url of [
    page.url(),
    `${ollama.url}/spy`,
    `http://127.1:${port}/spy`,
    `http://localhost:${port}/spy`,
  ])
    expect(await call('get', { url })).toEqual(failure('denied', 'no tool may call'));
  expect(await call('get', { url: 'data:,a' })).toEqual(failure('error', 'starts with http'));
  expect(ollama.traffic.filter(({ url }) => url.endsWith('/spy'))).toEqual([]);
});

test('no cookie or referrer is sent, and no redirect followed', async ({
  call,
  site,
  otherSite,
  context,
}) => {
  await context.addCookies([{ name: 'session', value: 'mine', url: site.url }]);
  site.answer = () => Response.redirect(otherSite.url, 307);
  const options = { credentials: 'include', redirect: 'follow' };
  expect(await call('get', { url: site.url, options }, 'Allow once')).toEqual(
    failure('error', 'redirect'),
  );
  expect(
    Object.keys(site.requests[0].headers).filter((name) => /cookie|referer/.test(name)),
  ).toEqual([]);
  expect(otherSite.hits).toBe(0);
});

test('a reply is capped by its unpacked size and by time', async ({ call, site }) => {
  site.answer = () =>
    new Response(gzipSync(Buffer.alloc(50e6, 'a')), { headers: { 'Content-Encoding': 'gzip' } });
  expect(await call('get', { url: site.url }, 'Always allow')).toMatchObject({
    truncated: true,
    length: 4e6,
  });
  site.answer = () =>
    new Response(new ReadableStream({ start: (stream) => stream.enqueue(new Uint8Array(1)) }));
  expect(await call('get', { url: site.url, options: { timeoutMs: 50 } })).toEqual(
    failure('error', 'within 0.05 s'),
  );
});

test('a server without CORS is explained, and can still be timed', async ({ call, site }) => {
  site.cors = false;
  expect(await call('get', { url: site.url }, 'Always allow')).toEqual(failure('error', 'CORS'));
  const timing = { url: site.url, options: { mode: 'no-cors' } };
  await call('get', timing, 'Deny');
  expect(site.hits).toBe(1);
  expect(await call('get', timing, 'Allow once')).toMatchObject({
    type: 'opaque',
    body: '',
    ms: expect.any(Number),
  });
  expect(site.hits).toBe(2);
});

test('a secret reaches its origin alone, and is in nothing that comes back', async ({
  app,
  call,
  site,
  otherSite,
  ollama,
}) => {
  const KEY = 'sk-4f9a/77+Zq1x';
  await app.link('Settings').click();
  await app.field("Secret's name").fill('key');
  await app.field('Origin').fill(`${site.url}/v1/`);
  await app.field('Value').fill(`Bearer ${KEY}`);
  await app.button('Save the secret').click();
  await expect(app.field('Value')).toHaveValue('');
  await app.link('Chat').click();
  site.answer = ({ headers }) => {
    const sent = headers.get('authorization');
    return new Response(`${sent} ${encodeURIComponent(KEY)}`, { headers: { 'X-Echo': sent } });
  };
  const options = { secrets: ['key'] };

  await call('get', { url: site.url, options }, 'Always allow', 'Deny');
  expect(await call('get', { url: otherSite.url, options }, 'Allow once')).toEqual(
    failure('error', 'no secret named key'),
  );
  expect([site.hits, otherSite.hits]).toEqual([0, 0]);

  expect(await call('get', { url: site.url, options }, 'Allow once')).toMatchObject({
    body: '[secret] [secret]',
    headers: { 'x-echo': '[secret]' },
  });
  expect(site.requests[0].headers.authorization).toBe(`Bearer ${KEY}`);
  const { preferences, ...stored } = await app.stored();
  await app.link('Settings').click();
  expect(JSON.stringify(preferences)).toContain(KEY);
  expect(
    JSON.stringify([stored, ollama.requests, await app.export('Back up everything')]),
  ).not.toContain('4f9a');
});
