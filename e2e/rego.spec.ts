import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from './setup/test';

/** The bundles hold OPA's own runtime, and so are no part of the project. */
const FOLDER = new URL('../../shared/cases/rego/', import.meta.url);
const isThere = existsSync(FOLDER);
const CASES = isThere ? JSON.parse(readFileSync(new URL('expected.json', FOLDER))) : [];
const bundleOf = (name) => readFileSync(new URL(`${name}/bundle.tar.gz`, FOLDER));

test.skip(!isThere, 'The Rego cases are not beside the project.');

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

test('each compiled bundle decides as recorded', async ({ app, page }) => {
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
});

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

test('a bundle binds a chat, and is exported whole', async ({ app, ollama }) => {
  await app.importFile(bundleOf('mask-cards'), 'cards.tar.gz');
  ollama.reply({ text: 'Noted' });
  await app.send('Use 4000 1111 2222 3333');
  expect(ollama.lastResult()).toBe('Use [card]');
  const { policies } = await app.export();
  expect(Buffer.from(policies.at(-1).bundle, 'base64')).toEqual(bundleOf('mask-cards'));
});
