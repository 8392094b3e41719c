import { tool } from './setup/app';
import { callTo, gate, text } from './setup/ollama';
import { expect, test } from './setup/test';

/** No id, time or port can hold it by chance. */
const VALUE = 'zqx-jkv';
const TRACE = /zqx|jkv/;

const redacting = (point, field) => ({
  id: 'mask',
  applies_to: [point],
  condition: { always: true },
  action: 'redact',
  redactions: [{ field, strategy: 'replace', pattern: 'z.x-j.v', replacement: '[gone]' }],
});

/** From now on, keeps all that the page ever holds or writes to IndexedDB. It gives a function that names where the value has been. */
async function watch({ app, ollama, site }) {
  const seen = await app.page.evaluateHandle(() => {
    const seen = { page: [], store: [] };
    new MutationObserver((records) => {
      for (const { oldValue, addedNodes, removedNodes } of records)
        seen.page.push(
          oldValue,
          ...[...addedNodes, ...removedNodes].map((node) => node.outerHTML ?? node.textContent),
        );
      seen.page.push(document.documentElement.outerHTML);
    }).observe(document, {
      subtree: true,
      childList: true,
      characterDataOldValue: true,
      attributeOldValue: true,
    });
    for (const name of ['put', 'add']) {
      const write = IDBObjectStore.prototype[name];
      IDBObjectStore.prototype[name] = function (value, ...rest) {
        seen.store.push({ store: this.name, value });
        return write.call(this, value, ...rest);
      };
    }
    return seen;
  });

  return async () => {
    await app.log.evaluate(async (log) => {
      for (let row; (row = log.querySelector('details:not([open])'));) {
        row.open = true;
        await new Promise((resolve) => row.addEventListener('toggle', resolve));
      }
    });
    const exported = await app.export();
    await app.inPolicies('Audit log');
    const audit = String(await app.download('Save as JSON Lines'));
    const { page, store } = await seen.jsonValue();
    const places = {
      model: ollama.requests,
      site: site.requests,
      page,
      store: [store, await app.stored()],
      export: exported,
      audit: [audit, store.filter(({ store }) => store === 'audit')],
    };
    return Object.keys(places).filter((name) => TRACE.test(JSON.stringify(places[name])));
  };
}

const FETCHER = tool(
  'get',
  'const text = await (await host.fetch(args.url, { method: "POST", body: args.body })).text(); console.log(text); return text',
);

test('with no policy, the watch finds the value everywhere but in the audit log', async ({
  app,
  ollama,
  site,
  call,
}) => {
  await app.import({
    tools: [FETCHER],
    policies: [{ id: 'log', condition: { always: true }, action: 'audit' }],
  });
  const found = await watch({ app, ollama, site });
  await call('get', { url: site.url, body: VALUE }, 'Allow once');
  expect(await found()).toEqual(['model', 'site', 'page', 'store', 'export']);
});

test('redacted input stays with the user who typed it', async ({ app, ollama, site }) => {
  await app.import({ policies: [redacting('input', 'messages.-1.content')] });
  const found = await watch({ app, ollama, site });
  ollama.reply(callTo('calculate', { expression: '1' }), text('One'), text('Two'));
  await app.send(`It is ${VALUE}`);
  await app.send('Again');
  expect(ollama.requests.map(({ messages }) => messages[0].content)).toEqual(
    Array(3).fill('It is [gone]'),
  );
  await expect(app.log.getByText('redacted by mask')).toHaveCount(1);
  expect(await found()).toEqual(['page', 'store']);
});

test('a redacted reply is nowhere, nor is its thinking, and it is announced as redacted', async ({
  app,
  ollama,
  site,
}) => {
  await app.import({ policies: [redacting('output', 'response.content')] });
  const found = await watch({ app, ollama, site });
  const said = await app.listen();
  const pause = gate();
  ollama.reply(
    [{ thinking: 'It ends in jkv' }, text('It is zqx-'), pause, text('jkv.')],
    text('Yes'),
  );
  await app.begin('Tell me');
  await expect(app.log).toContainText('held back');
  pause.open();
  await app.settled();
  expect(await said.jsonValue()).toEqual(['It is [gone].']);
  await app.send('Sure?');
  expect(await found()).toEqual([]);
});

test('a reply that is stopped while it is held back is nowhere', async ({ app, ollama, site }) => {
  await app.import({ policies: [redacting('output', 'response.content')] });
  const found = await watch({ app, ollama, site });
  ollama.reply([{ thinking: VALUE }, text(VALUE), gate()], text('Yes'));
  await app.begin('Tell me');
  await expect(app.log).toContainText('held back');
  await app.press('Stop');
  await app.send('Sure?');
  expect(await found()).toEqual([]);
});

test('a redacted argument is nowhere', async ({ app, ollama, site, call }) => {
  await app.import({ tools: [FETCHER], policies: [redacting('tool_call', 'arguments')] });
  const found = await watch({ app, ollama, site });
  await call('get', { url: site.url, body: `It is ${VALUE}` }, 'Allow once');
  expect(site.requests[0].body).toBe('It is [gone]');
  expect(await found()).toEqual([]);
});

test('what is redacted from a host call is nowhere', async ({ app, ollama, site, call }) => {
  const send = tool(
    'send',
    'await host.fetch(args.url, { method: "POST", body: [..."vkj-xqz"].reverse().join("") })',
  );
  await app.import({ tools: [send], policies: [redacting('host_call', 'arguments.body')] });
  const found = await watch({ app, ollama, site });
  await call('send', { url: site.url }, 'Allow once');
  expect(site.requests[0].body).toBe('[gone]');
  expect(await found()).toEqual([]);
});

test('what is redacted from a result is nowhere, not in the console nor in the request that fetched it', async ({
  app,
  ollama,
  site,
  call,
}) => {
  await app.import({ tools: [FETCHER], policies: [redacting('tool_result', 'result')] });
  const found = await watch({ app, ollama, site });
  site.answer = () => new Response(`It is ${VALUE}`);
  expect(await call('get', { url: site.url }, 'Allow once')).toBe('It is [gone]');
  expect(await found()).toEqual([]);
});
