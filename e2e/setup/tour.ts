import { computeMetrics, computeTimeline, writeLoadReport } from '../../src/evals/load/report';
import { paddockFile, tool } from './app';
import { callTo, text } from './ollama';
import { expect, test } from './test';

const RICH =
  '# Title\n\n- [x] done\n\n| a |\n|--|\n| 1 |\n\n```js\nconst a = f("b", 1); // c\n```\n\n> $x^2$ [link](https://a.example) ![x](https://a.example/x)';

function loadReport() {
  const plan = { users: 4, spawnRate: 1, seconds: 8 };
  const samples = Array.from({ length: 24 }, (_, index) => ({
    endedAtMs: 300 * (index + 1),
    turnNumber: (index % 2) + 1,
    ms: 900 + 40 * index,
    ...(index % 8 === 7 ? { failure: 'timeout' } : { firstByteMs: 200 + 10 * index }),
  }));
  return writeLoadReport({
    id: 'l',
    startedAt: 0,
    server: 'http://localhost:1',
    model: 'pony:3b',
    simulated: true,
    plan,
    metrics: computeMetrics(samples, 'ollama'),
    timeline: computeTimeline(samples, plan),
  });
}

/** Goes through every screen, calling `look` at each. */
export async function tour({ app, ollama, page }, look) {
  async function inMenu(control) {
    if (await app.button('Menu').isVisible()) await app.button('Menu').click();
    await control.click();
  }
  async function at(name, sign) {
    await expect(sign.first()).toBeVisible();
    await test.step(name, () => look(name));
  }

  ollama.configure({ origins: [] });
  await app.open();
  await at('no server', app.tab('Linux'));
  await app.button('Run a model in this tab').click();
  await at('a model file', app.field("Or the file's address"));
  await page.keyboard.press('Escape');
  ollama.configure({});
  await app.button('Check again').click();
  await at('new chat', app.button('Model: pony:3b'));

  ollama.reply(
    [
      { thinking: 'Hm' },
      callTo('calculate', { expression: '1' }),
      callTo('date_math', { add_days: '1000000' }),
    ],
    [text(RICH), { error: 'unexpectedly stopped' }],
  );
  await app.send('Go');
  for (const row of await app.log.locator('summary').all()) await row.click();
  await app
    .field('Attach files')
    .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from([0xe9]) });
  await at('chat', app.field('Attachments'));
  await app.button('Add to eval').click();
  await at('add to eval', app.dialog);
  await page.keyboard.press('Escape');
  await app.button('Compare answers').click();
  await at('compare', app.button('Continue with this'));
  await page.keyboard.press('Escape');
  await app.button('Model: pony:3b').click();
  await at('the menu of models', app.button('Compare models or agents…'));
  await page.keyboard.press('Escape');
  await app.button('Dictate').click();
  await at('voice', app.field('Voice').getByRole('alert'));
  await app.button('Close the microphone').click();
  await app.button('3 tools').click();
  await at('switches', app.toggle('calculate'));
  await page.keyboard.press('Escape');

  await app.button('Editor').click();
  await app.button('Run').click();
  await at('editor', app.field('Trial').getByText('The call took'));
  await app.tab('Options').click();
  await at('options', app.field('Seed'));
  await app.tab('Trace').click();
  await app.field('Spans').getByRole('button').last().click();
  await at('trace', page.getByText('gen_ai.operation.name'));
  await app.button('Compare').click();
  await at('two traces', page.getByText('no other trace'));
  await page.keyboard.press('Escape');
  await app.tab('Request').click();
  for (const [view, sign] of [
    ['Body', page.getByText('"truncate"')],
    ['Changes', page.locator('ins')],
    ['Response', app.field('Chunks')],
  ]) {
    await app.tab(view).click();
    await at(view, sign);
  }
  await app.upload('a.txt', 'Hay');
  await app.files().click();
  await at('files', app.button('Download'));
  await app.button('Close the pane').click();

  await page.keyboard.press('ControlOrMeta+k');
  await page.getByRole('combobox', { name: 'Search' }).fill('go');
  await at('palette', page.locator('mark'));
  await page.keyboard.press('Escape');

  for (const [screen, sign] of [
    ['Tools', app.toggle('calculate')],
    ['Policies', app.toggle('a-century-at-most')],
    ['Settings', app.toggle('Content in spans')],
    ['Models', page.getByText('loaded', { exact: true })],
    ['Monitor', page.locator('canvas')],
  ]) {
    await inMenu(app.link(screen));
    await at(screen, sign);
  }
  await app.tab('Real models').click();
  await at('no charts', page.getByText('The other tab has'));
  await inMenu(page.getByText('Paddock', { exact: true }));
  await app.choose(
    paddockFile({
      tools: [
        tool('calculate', 'return args.quiet ?? host.ask("Why?")', {
          tags: ['sums'],
          tests: [{ arguments: { quiet: 1 }, result: '2' }],
        }),
      ],
      conversations: [{ messages: [] }],
    }),
  );
  await at('import', app.button('Import and enable'));
  await app.button('Import and enable').click();

  ollama.reply(callTo('calculate'), text('Done'));
  await app.begin('Go');
  await at('approval', app.button('Allow once'));
  await app.button('Always allow').click();
  await at('question', app.field('Your answer'));
  await app.press('Answer');

  await inMenu(app.link('Tools'));
  for (const command of ['Gallery', 'Start from a schema', 'MCP servers', 'Run all tests']) {
    await app.button('More for tools').click();
    await app.button(command).click();
    await at(
      command,
      app.dialog.getByText(/Each tool works|Tool definition|MCP address|0 of 1 passed/),
    );
    await page.keyboard.press('Escape');
  }
  await app.link('calculate The calculate tool').click();
  await app.write('Source', 'export default () => 2');
  await at('a tool with a grant and a test', app.button('Revoke ask'));
  await app.button('Earlier versions').click();
  await at('versions', app.dialog.locator('ins'));
  await page.keyboard.press('Escape');

  await inMenu(app.link('Policies'));
  for (const [command, sign] of [
    ['Audit log', 'denied by'],
    ['Dry run of enabled policies', 'denied by'],
    ['Export as APS', 'Shape'],
    ['Presets', 'Call budget'],
  ]) {
    await app.button('More for policies').click();
    await app.button(command).click();
    await at(command, app.dialog.getByText(sign));
    await (command === 'Presets'
      ? app.button('Add: Ask after reading the web').click()
      : page.keyboard.press('Escape'));
  }
  await app.field('Action').selectOption('redact');
  await at('a nested rule with a fault', page.getByText('stays in force'));
  await app.field('Kind').selectOption('script');
  await at('a script', app.field('Decision').getByText('Allowed.'));

  await inMenu(app.link('Evals'));
  await at('no evals', page.getByText('An eval runs'));
  await app.button('New dataset').click();
  await app.button('Add a variant').click();
  await at('a dataset', app.field('Variant 2'));
  ollama.reply(text('409.5'), text('No'));
  await app.button('Run').click();
  await at('a run', app.button('Retry the errors'));
  await app.button('failed').first().click();
  await at('a trial', app.dialog.locator('article'));
  await page.keyboard.press('Escape');
  await app.field('Import datasets or reports').setInputFiles({
    name: 'load.json',
    mimeType: 'text/plain',
    buffer: Buffer.from(loadReport()),
  });
  await at('a load report', page.locator('figure canvas'));

  await inMenu(app.link('Agents'));
  await page.getByRole('link', { name: /^FrontDesk/ }).click();
  await at('an agent', app.field('Prompt, rendered'));
  await app.button('Use this agent').click();
  await at('using an agent', app.tab('Python'));
  await page.keyboard.press('Escape');
  await app.tab('Scenarios').click();
  await page.getByRole('link', { name: /^analyst/ }).click();
  await at('a scenario', page.getByRole('img', { name: /^Handoffs/ }));
  await app.button('Start a chat').click();
  await at('an opening', page.getByText('What would you like to know'));
  ollama.reply(callTo('handoff_writer'), text('Done'));
  await app.send('Go');
  await app.button('Agent: Writer').click();
  await at('a handoff', page.getByRole('img', { name: /Writer is active/ }));
  await page.keyboard.press('Escape');
  await app.button('Export').click();
  await at('an export', app.field('Preview'));
  await page.keyboard.press('Escape');
  await inMenu(page.getByText('Paddock', { exact: true }));
  await app.import({ policies: [{ id: 'never', condition: { always: true }, action: 'deny' }] });
  if (await app.button('Close the menu').isVisible()) await app.button('Close the menu').click();
  await app.button('This chat').click();
  await app.button('Replay').click();
  await at('a replay', app.field('Replayed'));
}
