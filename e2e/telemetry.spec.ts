import { tool } from './setup/app';
import { faultsIn, spansIn } from './setup/collector';
import { callTo, gate, measured, text } from './setup/ollama';
import { expect, test } from './setup/test';

async function exportTo(app, address, fields = {}) {
  await app.link('Settings').click();
  await app.field('Export address').fill(address);
  for (const [name, value] of Object.entries(fields)) await app.field(name).fill(value);
  await app.button('Start exporting').click();
  await expect(app.button('Switch export off')).toBeVisible();
  await app.link('Chat').click();
}

async function allSent(app) {
  await app.link('Settings').click();
  await expect(app.field('Export')).toContainText('Everything was sent');
  await expect(app.field('Export')).toHaveAttribute('aria-busy', 'false');
}

const KINDS = { 1: 'INTERNAL', 3: 'CLIENT' };
const STATUSES = ['', ' OK', ' ERROR'];

const treeOf = (spans, parent, indent = '') =>
  spans
    .filter(({ parentSpanId }) => parentSpanId === parent)
    .sort((a, b) => a.spanId.localeCompare(b.spanId))
    .flatMap(({ name, kind, status, spanId }) => [
      `${indent}${name} ${KINDS[kind]}${STATUSES[status.code]}`,
      ...treeOf(spans, spanId, `${indent}  `),
    ]);

const calling = (...names) => ({
  tool_calls: names.map((name) => ({
    id: `call_${name}`,
    function: { name, arguments: { note: 'zqx-argument' } },
  })),
});

test('a turn with a tool and a denial reaches a strict receiver, with no content and no secret', async ({
  app,
  ollama,
  site,
  collector,
}) => {
  await app.import({
    tools: [
      tool(
        'get',
        `console.log("zqx-log"); return (await host.fetch("${site.url}/zqx-path")).text()`,
      ),
      tool('wipe', ''),
    ],
    policies: [
      {
        id: 'read-only',
        applies_to: ['tool_call'],
        condition: { field: 'tool_name', equals: 'wipe' },
        action: 'deny',
        reason: 'Read only',
      },
    ],
  });
  await exportTo(app, collector.url, { "The header's value": 'Bearer zqx-key' });
  site.answer = () => new Response('zqx-result');
  ollama.reply(
    measured(calling('get', 'wipe'), {
      prompt_eval_count: 120,
      eval_count: 30,
      eval_duration: 6e8,
      total_duration: 9e8,
    }),
    measured(
      { thinking: 'zqx-thinking', content: 'zqx-reply' },
      { prompt_eval_count: 180, eval_count: 10, eval_duration: 2e8, total_duration: 3e8 },
    ),
  );
  await app.begin('zqx-message');
  await app.press('Allow once');
  await allSent(app);

  const { spans, metrics, faults, requests } = collector;
  expect(faults).toEqual([]);
  expect(treeOf(spans)).toEqual([
    'conversation_turn INTERNAL',
    '  invoke_agent default INTERNAL',
    '    chat pony:3b CLIENT',
    '    execute_tool get INTERNAL',
    '      aps.policy.evaluate INTERNAL OK',
    '      host.fetch CLIENT',
    '        await_user INTERNAL',
    '    execute_tool wipe INTERNAL ERROR',
    '      aps.policy.evaluate INTERNAL ERROR',
    '    chat pony:3b CLIENT',
  ]);
  const attributesOf = (name) =>
    spans.filter((span) => span.name === name).map(({ attributes }) => attributes);
  const usage = (input, output) => ({
    'gen_ai.usage.input_tokens': input,
    'gen_ai.usage.output_tokens': output,
  });
  const chat = {
    'gen_ai.operation.name': 'chat',
    'gen_ai.provider.name': 'ollama',
    'gen_ai.request.model': 'pony:3b',
    'gen_ai.request.stream': true,
    'gen_ai.response.finish_reasons': ['stop'],
    'server.address': '127.0.0.1',
    'server.port': Number(new URL(ollama.url).port),
  };
  expect(attributesOf('chat pony:3b')).toMatchObject([
    { ...chat, ...usage(120, 30) },
    { ...chat, ...usage(180, 10) },
  ]);
  expect(attributesOf('invoke_agent default')).toMatchObject([
    { 'gen_ai.operation.name': 'invoke_agent', ...usage(300, 40) },
  ]);
  expect(attributesOf('execute_tool wipe')).toMatchObject([
    { 'gen_ai.tool.name': 'wipe', 'gen_ai.tool.call.id': 'call_wipe', 'error.type': 'denied' },
  ]);
  expect(spans.find(({ attributes }) => attributes['aps.decision'] === 'deny')).toMatchObject({
    scope: 'aps',
    attributes: {
      'aps.policy_id': 'read-only',
      'aps.interception_point': 'tool_call',
      'aps.reason': 'Read only',
    },
  });
  for (const span of spans)
    expect(span).toMatchObject({
      resource: { 'service.name': 'paddock' },
      attributes: { 'session.id': expect.any(String), 'paddock.simulated': true },
    });

  expect(metrics['gen_ai.client.token.usage']).toMatchObject({
    unit: '{token}',
    points: [
      {
        attributes: { 'gen_ai.token.type': 'input' },
        count: 2,
        sum: 300,
        explicitBounds: expect.arrayContaining([1, 67_108_864]),
      },
      { attributes: { 'gen_ai.token.type': 'output' }, count: 2, sum: 40 },
    ],
  });
  expect(metrics['gen_ai.server.request.duration']).toMatchObject({
    unit: 's',
    points: [{ count: 2, sum: expect.closeTo(1.2) }],
  });
  expect(metrics['gen_ai.server.time_per_output_token']).toMatchObject({
    unit: 's',
    points: [{ sum: expect.closeTo(0.04) }],
  });
  expect(metrics['gen_ai.client.operation.duration']).toMatchObject({
    unit: 's',
    points: [{ count: 2 }],
  });
  expect(metrics['gen_ai.server.requests.max'].points).toMatchObject([{ asDouble: 4 }]);

  expect(requests[0].headers.authorization).toBe('Bearer zqx-key');
  expect(requests.map(({ body }) => body).join()).not.toContain('zqx');
  expect(String(await app.download('Back up everything'))).not.toContain('zqx-key');
});

test('the receiver refuses what a lax one would take', () => {
  const good = {
    traceId: 'a'.repeat(32),
    spanId: 'b'.repeat(16),
    name: 'a',
    kind: 1,
    startTimeUnixNano: '1'.repeat(19),
    endTimeUnixNano: '2'.repeat(19),
    attributes: [],
    status: { code: 0 },
  };
  const faultsFor = (change) =>
    faultsIn('traces', {
      resourceSpans: [
        {
          resource: { attributes: [] },
          scopeSpans: [{ scope: { name: 'a' }, spans: [{ ...good, ...change }] }],
        },
      ],
    });
  expect(faultsFor({})).toEqual([]);
  const changes = [
    { kind: 0 },
    { trace_id: '' },
    { spanId: 'u7u7u7u7u7s=' },
    { parentSpanId: 'c'.repeat(16) },
    { startTimeUnixNano: '3'.repeat(19) },
    { attributes: [{ key: 'a', value: { doubleValue: null } }] },
  ];
  for (const change of changes) expect(faultsFor(change)).not.toEqual([]);
});

test('content leaves only once it is opted into, and as the policies left it', async ({
  app,
  ollama,
  collector,
}) => {
  const redactions = [
    { field: 'messages.*.content', strategy: 'replace', pattern: 'zqx', replacement: '#' },
  ];
  await app.import({
    tools: [tool('get', 'return "got zq" + "x"')],
    policies: [{ id: 'mask', condition: { always: true }, action: 'redact', redactions }],
  });
  await app.link('Settings').click();
  await app.toggle('Content in spans').click();
  await app.field('Export to').selectOption('langfuse');
  await exportTo(app, collector.url, { 'Public key': 'pk', 'Secret key': 'sk' });
  ollama.reply(callTo('get', { a: 1 }), text('Done'));
  await app.send('Find zqx');
  await allSent(app);

  expect(collector.requests).toMatchObject([
    { path: '/api/public/otel/v1/traces', headers: { authorization: `Basic ${btoa('pk:sk')}` } },
  ]);
  expect(collector.requests[0].body).not.toContain('zqx');
  const valuesOf = (key) =>
    collector.spans.flatMap(({ attributes }) =>
      key in attributes ? [JSON.parse(attributes[key])] : [],
    );
  expect(valuesOf('gen_ai.input.messages')[0]).toEqual([
    { role: 'user', parts: [{ type: 'text', content: 'Find #' }] },
  ]);
  expect(valuesOf('gen_ai.output.messages').flat()).toMatchObject([
    {
      finish_reason: 'tool_call',
      parts: [{ type: 'tool_call', name: 'get', arguments: { a: 1 } }],
    },
    { finish_reason: 'stop', parts: [{ type: 'text', content: 'Done' }] },
  ]);
  expect([valuesOf('gen_ai.tool.call.arguments'), valuesOf('gen_ai.tool.call.result')]).toEqual([
    [{ a: 1 }],
    ['got #'],
  ]);

  await app.toggle('Content in spans').click();
  await app.link('Monitor').click();
  await app.tab('Simulator').click();
  const file = JSON.parse(await app.download('Save these traces as OTLP'));
  expect([faultsIn('traces', file), spansIn(file).length]).toEqual([[], collector.spans.length]);
  expect(JSON.stringify(file)).not.toContain('Find');
});

test('a collector that hangs holds no turn up, and gets the spans after a reload', async ({
  app,
  ollama,
  collector,
  page,
}) => {
  ollama.reply(text('Unsent'), text('One'), text('Two'));
  await app.send('Before');
  const { wait } = gate();
  collector.intercept = () => wait;
  await exportTo(app, collector.url);
  await app.send('One');
  await app.send('Two');
  await app.link('Settings').click();
  await expect(app.field('Export')).toContainText('2 turns not sent yet');
  expect(collector.spans).toEqual([]);

  collector.intercept = () => undefined;
  await page.reload();
  await allSent(app);
  expect(collector.spans.flatMap(({ attributes }) => attributes['turn.number'] ?? [])).toEqual([
    2, 3,
  ]);
});
