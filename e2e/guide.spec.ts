// Follows docs/guide.md from start to end. With PADDOCK_PICTURES set, it also writes the guide's pictures.
import { readFile } from 'node:fs/promises';
import { saved } from './setup/command';
import { examplesIn, inProject, inShell } from './setup/manual';
import { callTo, text } from './setup/ollama';
import { expect, test } from './setup/test';

const SCHEMA = examplesIn('docs/guide.md')[0];
const SOURCE = examplesIn('docs/guide.md')[1];
const ASK_POLICY = examplesIn('docs/guide.md')[2];
const DENY_POLICY = examplesIn('docs/guide.md')[3];
const MASK_POLICY = examplesIn('docs/guide.md')[4];
const RECEPTION = examplesIn('docs/guide.md')[5];
const BILLING = examplesIn('docs/guide.md')[6];
const SCENARIO = examplesIn('docs/guide.md')[7];
const DATASET = examplesIn('docs/guide.md')[8];
const CI_SCRIPT = examplesIn('docs/guide.md')[9];

const REFUND = callTo('refund', { order: 'A17', amount: 20 });
const REFUNDED = text('I have refunded €20 for order A17.');

const VIEWPORT = { width: 1280, height: 720 };
test.use({ viewport: VIEWPORT });

const MARGIN = 12;

async function savePicture({ page }, name, clipAround) {
  if (!process.env.PADDOCK_PICTURES) return;
  await page.mouse.move(0, 0);
  const clip = await clipAround();
  await page.screenshot({
    path: inProject(`docs/guide/${name}.png`),
    clip,
    animations: 'disabled',
  });
}

/** Saves a picture of the transcript, from the user's last message down to this element. */
const saveTurn = (app, name, last = app.articles().last()) =>
  savePicture(app, name, async () => {
    const [top, bottom] = [
      await app.articles('user').last().boundingBox(),
      await last.boundingBox(),
    ];
    const { x, width } = await app.articles('tool').last().boundingBox();
    const height = bottom.y + bottom.height - top.y;
    return {
      x: x - MARGIN,
      y: top.y - MARGIN,
      width: width + 2 * MARGIN,
      height: height + 2 * MARGIN,
    };
  });

/** Saves a picture of the top of the chat and of the pane beside it. */
const saveChatAndPane = (app, name, height) =>
  savePicture(app, name, async () => {
    const x = (await app.articles().last().boundingBox()).x - 2 * MARGIN;
    return { x, y: 0, width: VIEWPORT.width - x, height };
  });

/** Creates a policy, an agent or a scenario, on the screen that is open. */
async function createFromYaml(app, noun, yaml) {
  const { page } = app;
  await app.button(`New ${noun}`).click();
  await app.tab('YAML').click();
  await page.getByRole('textbox', { name: /in YAML$/ }).click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(yaml);
  const [, name] = /^(?:id|name): (.*)/.exec(yaml);
  await expect(page.getByRole('link', { name: new RegExp(`^${name}\\b`) })).toBeVisible();
}

const pane = ({ page }) => page.getByRole('tabpanel').first();

/** The tools are at the end of a request. A short window brings the last of them beside the call. */
async function scrollPaneToEnd(app) {
  await app.page.setViewportSize({ ...VIEWPORT, height: 640 });
  await pane(app)
    .locator('.mono')
    .last()
    .evaluate((body) => body.scrollIntoView({ block: 'end' }));
}

async function writeFirstTool(app, ollama) {
  await app.button('Write a tool').click();
  await app.field('Name').fill('refund');
  await app.field('Description').fill('Refund an order.');
  await app.tab('JSON Schema').click();
  await app.write('JSON Schema', SCHEMA);
  await app.write('Source', SOURCE);
  ollama.reply(REFUND, REFUNDED);
  await app.send('Refund 20 euros for order A17.');
  expect(ollama.lastResult()).toBe('Refunded €20 for A17.');
  await app.articles('tool').locator('summary').click();
  await app.tab('Table').click();
  await saveChatAndPane(app, 'first-tool', 470);
  await app.page.keyboard.press('ControlOrMeta+.');
}

async function approveAndBlock(app, ollama) {
  await app.link('Policies').click();
  await createFromYaml(app, 'policy', ASK_POLICY);
  await createFromYaml(app, 'policy', DENY_POLICY);
  await app.button('New chat').click();
  ollama.reply(REFUND, REFUNDED);
  await app.begin('Refund 20 euros for order A17.');
  await expect(app.button('Allow once')).toBeVisible();
  await saveTurn(
    app,
    'approval',
    app.page
      .getByRole('group')
      .filter({ has: app.button('Deny') })
      .last(),
  );
  await app.press('Allow once');
  expect(ollama.lastResult()).toBe('Refunded €20 for A17.');

  ollama.reply(
    callTo('refund', { order: 'B52', amount: 500 }),
    text('I cannot refund that much. A manager has to do it.'),
  );
  await app.send('Refund 500 euros for order B52.');
  expect(ollama.lastResult().error.message).toContain('Refunds over 100 euros need a manager.');
  await saveTurn(app, 'denial');
}

async function maskCardNumbers(app, ollama) {
  await app.link('Policies').click();
  await createFromYaml(app, 'policy', MASK_POLICY);
  await app.button('New chat').click();
  ollama.reply(text('Thank you, but I do not need your card number.'));
  await app.send('My card is 4000 1111 2222 3333.');
  await app.button('Show the request').click();
  await expect(pane(app)).toContainText('"content": "My card is [card]."');
  await expect(app.articles('user')).toContainText('4000 1111 2222 3333');
  await saveChatAndPane(app, 'masking', 448);
  const file = await app.export();
  expect(file.conversations[0].messages[0].content).toBe('My card is [card].');
  expect(JSON.stringify(file)).not.toContain('4000 1111');
  await app.page.keyboard.press('ControlOrMeta+.');
}

async function handOff(app, ollama) {
  await app.link('Agents').click();
  await createFromYaml(app, 'agent', RECEPTION);
  await createFromYaml(app, 'agent', BILLING);
  await app.tab('Scenarios').click();
  await createFromYaml(app, 'scenario', SCENARIO);
  await app.button('Start a chat').click();
  ollama.reply(callTo('to_billing', { reason: 'A broken order' }), REFUND, REFUNDED);
  await app.send('Order A17 arrived broken. I want my 20 euros back.', 'Allow once');

  const [reception, billing] = ollama.requests.slice(-3);
  const toolsIn = ({ tools }) => tools.map((tool) => tool.function.name);
  expect(toolsIn(reception)).toEqual(['to_billing', 'handoff_to_agent']);
  expect(toolsIn(billing)).toEqual(['refund']);
  expect(billing.messages[0].content).toMatch(/You make refunds.*A broken order/);
  await expect(app.log).toContainText('This is Billing.');
  await saveTurn(app, 'handoff');
}

async function findWhyItFailed(app, ollama) {
  await app.button('New chat').click();
  ollama.reply(
    callTo('refund', { order: 'A17', amount: 'twenty euros' }),
    text('Sorry, I could not make the refund.'),
  );
  await app.send('Refund twenty euros for order A17.');
  expect(ollama.lastResult().error.kind).toBe('bad-arguments');
  await app.articles('tool').locator('summary').click();
  await expect(app.articles('tool')).toContainText('amount must be a number');
  await app.button('Show the request').click();
  await expect(pane(app)).toContainText('"description": "Refund an order."');
  await scrollPaneToEnd(app);
  await saveChatAndPane(app, 'failure', 640);

  const description = 'Refund an order. Give the amount in euros as a number, such as 20.';
  await app.button('Edit the tool').click();
  await app.field('Description').fill(description);
  ollama.reply(REFUND, REFUNDED);
  await app.button('Run the turn again').click();
  await app.press('Allow once');
  expect(ollama.requests.at(-1).tools.at(-1).function.description).toBe(description);
  await expect(app.button('Previous branch')).toBeEnabled();
}

async function runEvalInCi(app, ollama) {
  await saved('desk.paddock.json', await app.export());
  await saved('refunds.yaml', DATASET);
  function replyTo({ role, content }) {
    if (role === 'tool') return text(content);
    return content.startsWith('Refund') ? REFUND : text('Good morning!');
  }
  ollama.configure({ script: ({ messages }) => ({ parts: [replyTo(messages.at(-1))] }) });
  const { out } = await inShell(CI_SCRIPT, ollama.url);
  expect(out).toMatch(/^Same.*10 of 10/s);
  expect(await readFile(test.info().outputPath('report.xml'), 'utf8')).toContain('failures="0"');
}

test('the tasks of the guide work, one after another', async ({ app, ollama }) => {
  const tasks = [
    writeFirstTool,
    approveAndBlock,
    maskCardNumbers,
    handOff,
    findWhyItFailed,
    runEvalInCi,
  ];
  for (const task of tasks) await test.step(task.name, () => task(app, ollama));
});
