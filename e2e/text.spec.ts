import { tool } from './setup/app';
import { callTo, MODEL, text } from './setup/ollama';
import { expect, test } from './setup/test';

test('markup, templates, formulas and quotes stay text, in every name and on every screen', async ({
  unopened: app,
  ollama,
  page,
  site,
}) => {
  const odd = (label) => `${label} <b id=odd>{{7*7}}\${1}=A1'"$(id)<img src=${site.url}>`;
  const main = page.getByRole('main');
  async function shows(where, ...labels) {
    for (const label of labels) await expect(where).toContainText(odd(label));
    await expect(page.locator('#odd, img, script:not([src])')).toHaveCount(0);
  }

  ollama.configure({ models: [{ ...MODEL, name: odd('model') }] });
  await app.open();
  await app.import({
    tools: [
      tool('echo', 'console.log(args.log); return args.result', { description: odd('tool') }),
      tool('fail', 'throw new Error(args.error)'),
      tool('fenced', ''),
    ],
    policies: [
      {
        id: odd('policy'),
        applies_to: ['tool_call'],
        condition: { field: 'tool_name', equals: 'fenced' },
        action: 'deny',
        reason: odd('reason'),
      },
    ],
    agents: [
      { name: 'Desk', description: odd('about') },
      { name: odd('agent'), prompt: 'Why: {{ handoff_reason }}' },
    ],
    scenarios: [
      {
        name: odd('scenario'),
        agents: ['Desk', odd('agent')],
        handoffs: [{ from: 'Desk', to: odd('agent'), tool: 'over' }],
        suggestions: [odd('prompt')],
        sample_files: { "<b id=odd>'$(id).txt": odd('file') },
      },
    ],
  });
  await app.open({ scenario: odd('scenario') });
  await shows(main, 'scenario', 'prompt', 'model');

  ollama.reply(
    [
      { thinking: odd('thinking') },
      callTo('echo', { log: odd('log'), result: odd('result') }),
      callTo('fail', { error: odd('error') }),
      callTo('fenced'),
      callTo(odd('call')),
    ],
    callTo('over', { reason: odd('handoff') }),
    text('<b id=odd>Done</b>'),
  );
  await app.send(odd('message'));
  expect(ollama.requests.at(-1).messages[0].content).toContain(odd('handoff'));
  for (const row of await app.log.locator('summary').all()) await row.click();
  await shows(app.log, 'message', 'thinking', 'log', 'result', 'error', 'call', 'reason', 'agent');
  await expect(page.getByRole('navigation')).toContainText('message <b id=odd>');

  await app.button('Editor').click();
  await app.tab('Trace').click();
  await shows(page.getByRole('tabpanel'), 'model', 'agent');
  await app.tab('Request').click();
  await expect(page.getByRole('tabpanel')).toContainText(JSON.stringify(odd('message')));
  await shows();
  await app.tab('Files').click();
  await app.files().click();
  await shows(page.getByRole('tabpanel'), 'file');

  await page.keyboard.press('ControlOrMeta+k');
  await page.getByRole('combobox', { name: 'Search' }).fill('<b id');
  await expect(app.dialog.locator('mark').first()).toHaveText('<b');
  await shows();
  await page.keyboard.press('Escape');

  for (const [screen, ...labels] of [
    ['Tools', 'tool'],
    ['Agents', 'agent', 'about'],
    ['Models', 'model'],
    ['Policies', 'policy'],
  ]) {
    await app.link(screen).click();
    await shows(main, ...labels);
  }
  await app.inPolicies('Audit log');
  await shows(app.dialog, 'policy', 'reason');
  await page.keyboard.press('Escape');
  await app.link('Monitor').click();
  await app.tab('Simulator').click();
  await shows(main, 'model');

  await app.link('Evals').click();
  await app.button('New dataset').click();
  const cases = [{ name: odd('case'), inputs: 'Go', evaluators: [{ Contains: odd('wanted') }] }];
  await app.write('The dataset', JSON.stringify({ name: odd('dataset'), cases }));
  ollama.reply(text('<b id=odd>No</b>'));
  await app.button('Run').click();
  await app.button('failed').click();
  await shows(app.dialog, 'case');
  expect(site.hits).toBe(0);
});
