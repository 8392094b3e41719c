import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { zipSync } from 'fflate';
import { text } from './setup/ollama';
import { expect, test } from './setup/test';

const ART = fileURLToPath(new URL('../../shared/data/scenarios', import.meta.url));

const graph = (page) => page.getByRole('img', { name: /^Handoffs/ });
const pick = (page, name) => page.getByRole('link', { name: new RegExp(`^${name}\\b`) }).click();

test('an agent is written with a live preview, and answers a chat', async ({
  app,
  ollama,
  page,
}) => {
  await app.link('Agents').click();
  await app.button('New agent').click();
  await app.field('Prompt').fill('{% if %}');
  await expect(app.field('Prompt')).toHaveAttribute('aria-invalid', 'true');
  await app.field('Prompt').fill('You groom {{ animal | default("horses") }}.');
  await expect(app.field('Prompt, rendered')).toContainText('You groom horses.');
  await app.field('Variables').fill('animal: ponies');
  await expect(app.field('Prompt, rendered')).toContainText('You groom ponies.');
  await page.getByLabel('own tools instead of').check();
  await app.field('Tools by name').selectOption('calculate');
  await app.field('Temperature').fill('0.3');

  await app.button('Start a chat').click();
  ollama.reply(text('Neigh'));
  await app.send('Hi');
  expect(ollama.requests[0]).toMatchObject({
    messages: [{ role: 'system', content: 'You groom ponies.' }, { content: 'Hi' }],
    tools: [{ function: { name: 'calculate' } }],
    options: { temperature: 0.3 },
  });
});

test('a fault is shown in place, survives a reload, and leaves the last valid agent in use', async ({
  app,
  page,
}) => {
  await app.link('Agents').click();
  await app.field('Variables').fill('a: [');
  await expect(app.field('Variables')).toHaveAccessibleDescription(/cannot be read/);
  await expect(page.getByText('Saved as a draft')).toBeVisible();
  await page.reload();
  await expect(app.field('Variables')).toHaveValue('a: [');
  await app.field('Variables').fill('');
  await app.field('Name').fill('Writer');
  await expect(app.field('Name')).toHaveAccessibleDescription(
    /already used by another enabled agent/,
  );
  await app.tab('YAML').click();
  await app.write('The agent in YAML', 'name: FrontDesk\ntools: 5');
  await expect(page.getByText('Line 2: tools must be a list')).toBeVisible();
  expect((await app.export()).agents[0].tools).toContain('get_balance');
});

test("a scenario's graph follows its form, and an agent's new name", async ({ app, page }) => {
  await app.link('Agents').click();
  await app.tab('Scenarios').click();
  await app.button('New scenario').click();
  for (const name of ['FrontDesk', 'Writer']) await app.field('Scenario agents').selectOption(name);
  await expect(page.getByText("Only a tool's own handoff can reach Writer.")).toBeVisible();
  await app.button('Add a handoff').click();
  await expect(graph(page)).toHaveAccessibleName(
    'Handoffs: FrontDesk to Writer. FrontDesk is active.',
  );

  await app.tab('Agents').click();
  await app.field('Name').fill('Porter');
  await app.tab('Scenarios').click();
  await pick(page, 'scenario');
  await expect(graph(page)).toHaveAccessibleName('Handoffs: Porter to Writer. Porter is active.');
});

test("a chat's options are saved as an agent", async ({ app }) => {
  await app.button('Editor').click();
  await app.tab('Options').click();
  await app.field('System prompt').fill('Be brief.');
  await app.field('Seed').fill('4');
  await app.button('Save these as an agent').click();
  await expect(app.field('Prompt')).toHaveValue('Be brief.');
  expect((await app.export()).agents).toEqual([
    {
      name: 'Assistant',
      prompt: 'Be brief.',
      model: 'pony:3b',
      options: { seed: 4 },
      tools: ['calculate', 'date_math', 'convert_units'],
    },
  ]);
});

test('what a ZIP names and lacks is listed, and mapped or left out', async ({
  app,
  ollama,
  page,
}) => {
  const agent =
    'name: Groom\ntools: [add_up, brush]\nprompts: {path: p.jinja}\nmodel: {deployment_id: gpt-4o}';
  const zip = zipSync({
    'groom/agent.yaml': Buffer.from(agent),
    'broken/agent.yaml': Buffer.from('tools: 5'),
  });
  await app.choose(Buffer.from(zip), 'agents.zip');
  await expect(app.dialog).toContainText('broken/agent.yaml is left out');
  for (const row of ['1 model', '1 prompt file', '2 tools'])
    await app.dialog.getByText(row, { exact: true }).click();
  await app.field('gpt-4o').selectOption('pony:3b');
  await app.field('Groom').fill('You groom.');
  await app.field('add_up').selectOption('calculate');
  await app.button('Import and enable').click();

  await app.link('Agents').click();
  await pick(page, 'Groom');
  await expect(page.getByText('The tool brush is not in the library')).toBeVisible();
  await expect(app.field('Model')).toHaveValue('pony:3b');
  await app.button('Start a chat').click();
  ollama.reply(text('Neigh'));
  await app.send('Hi');
  expect(ollama.requests[0]).toMatchObject({
    messages: [{ content: 'You groom.' }, {}],
    tools: [{ function: { name: 'calculate' } }],
  });
});

test("ART's folder is read, and each of its scenarios opens with a greeting", async ({
  app,
  ollama,
  page,
}) => {
  test.skip(!existsSync(ART), 'The files of ART are not beside the project.');
  await app.link('Agents').click();
  await app.field('Read a folder of agents').setInputFiles(ART);
  await expect(app.dialog).toContainText(/7 prompt files.*3 scenarios.*7 agents/s);
  await app.button('Import and enable').click();
  await expect(app.dialog).toBeHidden();
  for (const scenario of ['banking', 'insurance', 'default']) {
    await app.open({ host: ollama.url, scenario });
    await expect(page.locator('.greeting')).toHaveText(/^[^{}]{30,}$/);
  }
});
