import { App, tool } from './setup/app';
import { callTo, gate, text } from './setup/ollama';
import { expect, test } from './setup/test';

const SHOP = {
  tools: [tool('sell', 'return "Sold"'), tool('refund', 'return "Refunded"')],
  agents: [
    {
      name: 'Sales',
      prompt: 'You sell {{ wares }}.',
      greeting: 'Buy {{ wares }}!',
      tools: ['sell'],
    },
    {
      name: 'Returns',
      prompt: 'You refund. Why: {{ handoff_reason }}',
      greeting: 'Returns here.',
      tools: ['refund'],
      options: { seed: 7 },
    },
  ],
  scenarios: [
    {
      name: 'shop',
      agents: ['Sales', 'Returns'],
      template_vars: { wares: 'hay' },
      handoffs: [{ from: 'Sales', to: 'Returns', tool: 'to_returns' }],
    },
    { name: 'stall', agents: ['Sales'], template_vars: { wares: 'oats' } },
  ],
};

const promptOf = ({ messages }) => messages[0].content.split('\n')[0];
const toolsOf = ({ tools }) => tools.map((tool) => tool.function.name);

async function start(app, scenario) {
  await app.button('New chat').click();
  await app.button('Agent: default').click();
  await app.button(scenario).click();
}

test.describe('in a scenario', () => {
  test.beforeEach(async ({ app, ollama }) => {
    await app.import(SHOP);
    await start(app, 'shop');
    ollama.reply(text('Hello'), callTo('to_returns', { reason: 'Mouldy' }), text('Sorry'));
    await app.send('Hi');
    await app.send('It is mouldy');
  });

  test("after a handoff, the next request has the target's prompt, options and tools, and no others", async ({
    app,
    ollama,
  }) => {
    const [, before, after] = ollama.requests;
    expect([promptOf(before), toolsOf(before), before.options?.seed]).toEqual([
      'You sell hay.',
      ['sell', 'to_returns', 'handoff_to_agent'],
      undefined,
    ]);
    expect([promptOf(after), toolsOf(after), after.options.seed]).toEqual([
      'You refund. Why: Mouldy',
      ['refund'],
      7,
    ]);
    expect(JSON.stringify(after)).not.toContain('You sell');
    await expect(app.log).toContainText(
      /Sales\s*Buy hay!.*Sales handed over to Returns: Mouldy\s*Returns\s*Returns here.\s*Sorry/s,
    );

    await app.button('Agent: Returns').click();
    await expect(
      app.page.getByRole('img', { name: 'Handoffs: Sales to Returns. Returns is active.' }),
    ).toBeVisible();
    await app.page.keyboard.press('Escape');
    await app.button('Editor').click();
    await app.tab('Trace').click();
    await expect(app.field('Spans')).toContainText(
      /invoke_agent Sales.*to_returns.*invoke_agent Returns.*From Sales: Mouldy/s,
    );
  });

  test("a call to the former agent's tool is refused", async ({ call }) => {
    expect((await call('sell')).error.kind).toBe('unknown-tool');
    expect(await call('refund')).toBe('Refunded');
  });

  test('a reload keeps the active agent', async ({ app, ollama, page }) => {
    await page.reload();
    await expect(app.button('Agent: Returns')).toBeVisible();
    ollama.reply(text('Yes'));
    await app.send('Still there?');
    expect([promptOf(ollama.requests[3]), toolsOf(ollama.requests[3])]).toEqual([
      'You refund. Why: Mouldy',
      ['refund'],
    ]);
  });

  test('a branch from before the handoff has the earlier agent', async ({ app, ollama }) => {
    ollama.reply(text('Good'));
    await app.button('Edit').last().click();
    await app.log.getByRole('textbox').fill('It is fine');
    await app.log.getByRole('textbox').press('Enter');
    await expect(app.articles().last()).toContainText('Good');
    expect([promptOf(ollama.requests[3]), toolsOf(ollama.requests[3])[0]]).toEqual([
      'You sell hay.',
      'sell',
    ]);
    await expect(app.button('Agent: Sales')).toBeVisible();
    await app.button('Previous branch').click();
    await expect(app.button('Agent: Returns')).toBeVisible();
  });

  test('another chat runs beside it with a scenario of its own', async ({ app, ollama }) => {
    const pause = gate();
    ollama.reply([text('Wait'), pause, callTo('refund')], text('Oats'), text('Done'));
    await app.begin('Refund it');
    await expect(app.log).toContainText('Wait');
    await start(app, 'stall');
    await app.send('What is there?');
    pause.open();
    await app.link('Hi').click();
    await expect(app.articles().last()).toHaveText('Done');
    expect(
      ollama.requests.slice(4).map((request) => [promptOf(request), toolsOf(request)]),
    ).toEqual([
      ['You sell oats.', ['sell']],
      ['You refund. Why: Mouldy', ['refund']],
    ]);
  });

  test('an export goes on in another browser with the same agent', async ({
    app,
    ollama,
    browser,
  }) => {
    const other = await new App(await browser.newPage(), ollama.url).open();
    await other.importFile(await app.export());
    ollama.reply(text('Yes'));
    await other.send('Still there?');
    expect([promptOf(ollama.requests[3]), toolsOf(ollama.requests[3])]).toEqual([
      'You refund. Why: Mouldy',
      ['refund'],
    ]);
    await other.page.close();
  });
});

test('a scenario in the address that is not here is named, and nothing is sent', async ({
  unopened: app,
  ollama,
  page,
}) => {
  await app.open({ host: ollama.url, scenario: 'gone' });
  await expect(page.getByText('No scenario named gone is switched on')).toBeVisible();
  await app.composer.fill('Hi');
  await app.composer.press('Enter');
  await expect(app.composer).toHaveValue('Hi');
  expect(ollama.requests).toEqual([]);
});

test('an agent that lacks a policy is one click away, and the refusal goes with the fault', async ({
  app,
  page,
}) => {
  await app.import({
    agents: [{ name: 'Groom', policies: ['gone'] }],
    scenarios: [{ name: 'yard', agents: ['Groom'] }],
  });
  await app.open({ scenario: 'yard' });
  await app.composer.fill('Hi');
  await app.composer.press('Enter');
  await expect(page.getByText('Your text is kept')).toBeVisible();
  await app.button('Go there').click();
  await app.button('Remove gone').click();
  await app.link('Chat').click();
  await expect(app.composer).toHaveValue('Hi');
  await expect(page.getByText(/Your text is kept|needs the policy/)).toHaveCount(0);
});

test.describe('the demo plays', () => {
  const open = (app, scenario) => app.open({ host: app.host, model: 'simulated:demo', scenario });
  const suggestion = (app, words) => app.page.getByRole('button', { name: words }).click();

  test('the bank: identify, balance, block a card, hand over to fraud', async ({
    unopened: app,
    page,
  }) => {
    await open(app, 'bank');
    await expect(page.getByText('Welcome to Meadow Bank.')).toBeVisible();
    await suggestion(app, 'What is my balance?');
    await expect(app.articles().last()).toContainText('£1482.16');

    await app.button('New chat').click();
    await suggestion(app, 'I lost my card');
    await app.press('Allow once');
    await expect(app.articles().last()).toContainText('Gadget Outlet');
    await expect(app.log).toContainText('FrontDesk handed over to FraudDesk');
    await app.send('Yes, that one');
    await expect(app.articles().last()).toContainText(/Here I have .*report_fraud/);
    await app.begin('call report_fraud {"payment_id": "p3"}');
    await app.press('Allow once');
    await expect(app.articles().last()).toContainText('FR-P3');
    const [{ files }] = (await app.export()).conversations;
    expect(JSON.parse(atob(files[0].data)).cards[0]).toMatchObject({
      last4: '4417',
      blocked: true,
    });
  });

  test("the bank's policies: no handoff for a stranger, and no card number for the model", async ({
    unopened: app,
    ollama,
  }) => {
    await app.open({ host: ollama.url, scenario: 'bank' });
    ollama.reply(callTo('handoff_fraud'), text('Your name?'));
    await app.send('My card 4000 1234 5678 4417 is gone');
    expect(ollama.lastResult().error.message).toContain('Ask for the name and PIN first.');
    expect(ollama.requests[0].messages[1].content).toMatch(/^My card .card ending. +4417 is gone$/);
  });

  test('the analyst, over an uploaded CSV', async ({ unopened: app }) => {
    await open(app, 'analyst');
    await app.upload(
      'mine.csv',
      'region,product,revenue\nEast,Hay,5\nWest,Hay,7\nEast,"Oats, rolled",4\n',
    );
    await suggestion(app, 'Which region');
    await expect(app.articles().last()).toContainText(/East has the most.*East\s*9\s*West\s*7/s);
    await app.send('Sum up the revenue by product, and write a report.');
    await expect(app.log).toContainText('Analyst handed over to Writer, silently');
    await expect(app.files()).toHaveText(['mine.csv', 'report.md']);
  });
});
