import { existsSync, readFileSync } from 'node:fs';
import { standInBundle } from './setup/rego';
import { expect, test } from './setup/test';

const CASES = JSON.parse(readFileSync(new URL('cases/rego/expected.json', import.meta.url)));

/** Bundles that OPA compiled contain its own runtime, and so are kept outside the project. */
const COMPILED = new URL('../../shared/cases/rego/', import.meta.url);
const compiledBundle = (name) => readFileSync(new URL(`${name}/bundle.tar.gz`, COMPILED));

/** Gives the answers that were recorded from the compiled bundle of this name. */
function recordedBundle(name) {
  const cases = CASES.filter(({ policy }) => policy === name);
  return standInBundle({
    entrypoint: cases[0].entrypoint,
    data: name === 'transfer-limit' ? { limits: { transfer: 500 } } : {},
    answers: cases.map(({ context, wasm }) => ({ input: JSON.stringify(context), ...wasm })),
  });
}

/** What the tester must say of a recorded result, or of a recorded error. */
function wordsFor(name, result, error) {
  if (!result) return [`Error in ${name}`, error ?? 'The decision is undefined'];
  if (result.decision === 'allow') return ['Allowed.'];
  if (result.decision === 'deny') return [`Denied by ${name}`, result.reason ?? ''];
  return [
    `Redacted by ${name}`,
    result.redactions.map(({ field }) => field).join(', '),
    'or [card] 😀',
  ];
}

async function expectSaid(app, words) {
  for (const part of words) await expect(app.field('Decision')).toContainText(part);
}

async function type(app, context) {
  // So that no answer to an earlier context can pass for this one's.
  await app.field('Context').fill('');
  await expect(app.field('Decision')).not.toContainText(/Allowed|by|Error in/);
  await app.field('Context').fill(JSON.stringify(context));
}

async function expectRecordedDecisions({ app, page }, bundleOf) {
  expect(CASES).toHaveLength(12);
  for (const name of new Set(CASES.map(({ policy }) => policy))) {
    await app.importFile(bundleOf(name), `${name}.tar.gz`, 'Import');
    await app.link('Policies').click();
    await page.getByRole('link', { name: new RegExp(`^${name} `) }).click();
    await expect(app.field('Name')).toHaveValue(name);
    for (const { context, wasm } of CASES.filter(({ policy }) => policy === name)) {
      await type(app, context);
      await expectSaid(
        app,
        wordsFor(name, wasm.returns?.[0]?.result, wasm.throws?.message ?? wasm.throws),
      );
    }
  }
}

test('each stand-in bundle decides as recorded', ({ app, page }) =>
  expectRecordedDecisions({ app, page }, recordedBundle));

test("each recorded answer of OPA's server is read as it was meant", async ({
  app,
  page,
  site,
}) => {
  const applies_to = ['input', 'tool_call', 'output'];
  await app.import({ policies: [{ id: 'opa', type: 'opa', url: site.url, applies_to }] }, 'Import');
  await app.link('Policies').click();
  await page.getByRole('link', { name: /^opa/ }).click();
  for (const [index, { entrypoint, context, server }] of CASES.entries()) {
    const point = entrypoint.split('/')[1];
    site.answer = () => Response.json(server.body, server);
    await app.field('Point to try').selectOption(point);
    await type(app, context);
    await app.button('Ask the server').click();
    if (index === 0) await app.button('Always allow').click();
    await expectSaid(app, wordsFor('opa', server.body.result, server.body.errors?.[0].code));
    expect(site.requests[index]).toMatchObject({
      path: `/v1/data/aps/${point}`,
      body: JSON.stringify({ input: context }),
    });
  }
});

async function expectCardToBeMasked({ app, ollama }, bundle) {
  await app.importFile(bundle, 'cards.tar.gz');
  ollama.reply({ text: 'Noted' });
  await app.send('Use 4000 1111 2222 3333');
  expect(ollama.lastResult()).toBe('Use [card]');
  const { policies } = await app.export();
  expect(Buffer.from(policies.at(-1).bundle, 'base64')).toEqual(bundle);
}

test('a stand-in bundle applies to a chat, and is exported whole', async ({ app, ollama }) => {
  const redactions = [
    {
      field: 'messages.0.content',
      strategy: 'replace',
      pattern: '\\d[\\d ]+',
      replacement: '[card]',
    },
  ];
  const answers = [
    {
      input: '"messages":[{"role":"user","content":"Use 4000 1111 2222 3333"}]',
      returns: [{ result: { decision: 'redact', redactions } }],
    },
  ];
  const bundle = standInBundle({ entrypoint: 'aps/input/decision', answers });
  await expectCardToBeMasked({ app, ollama }, bundle);
});

test.describe('bundles that OPA compiled', () => {
  test.skip(!existsSync(COMPILED), 'The compiled bundles are not beside the project.');

  test('each decides as recorded', ({ app, page }) =>
    expectRecordedDecisions({ app, page }, compiledBundle));

  test('one applies to a chat, and is exported whole', ({ app, ollama }) =>
    expectCardToBeMasked({ app, ollama }, compiledBundle('mask-cards')));
});
