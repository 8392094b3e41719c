// Each seed runs real turns, and strikes one of them with a fault at some moment.
import { App, tool } from './setup/app';
import { corrupt, levers, pickerOf } from './setup/faults';
import { asFile } from './setup/documents';
import { serveMcpTool } from './setup/mcp';
import { callTo, gate, text } from './setup/ollama';
import { expect, test } from './setup/test';

const [FIRST, LAST] = (process.env.PADDOCK_FAULT_SEEDS ?? '1-12').split('-').map(Number);
const SEEDS = Array.from({ length: (LAST ?? FIRST) - FIRST + 1 }, (_, index) => FIRST + index);

const MOMENTS = ['sent', 'asked', 'streaming', 'tool runs', 'result sent', 'answering', 'over'];
const WRITES = [1, 2, 3, 4, 6, 8, 10, 12];
const POLICY = {
  id: 'watch',
  applies_to: ['tool_call'],
  action: 'audit',
  condition: { always: true },
};

/** `strike` runs while the turn is held at its moment. `mend` is what a user would do once that turn is over. */
const FAULTS = {
  'the tab is closed': { strike: ({ app }) => app.page.close() },
  'the connection drops': {
    strike: ({ ollama }) => ollama.close(),
    mend: ({ ollama }) => ollama.start(Number(new URL(ollama.url).port)),
  },
  'the workers are ended': {
    async strike({ app: { page } }) {
      await page.evaluate(() => globalThis.workers.forEach((worker) => worker.terminate()));
      await page.clock.fastForward(301_000);
    },
  },
  'the storage is full': {
    strike: ({ app }) => app.page.evaluate(() => (globalThis.isFull = true)),
    async mend({ app, pick }) {
      if (pick([true, false]) || !(await app.button('Save again').isVisible())) return;
      await app.page.evaluate(() => (globalThis.isFull = false));
      await app.button('Save again').click();
      await expect(app.button('Save again')).toBeHidden();
    },
  },
  'a record is corrupted': { strike: ({ app, pick }) => corrupt(app.page, pick) },
  'another tab upgrades the database': {
    async strike({ app }) {
      await app.page.evaluate(() => (localStorage.releasesLater = 1));
      const newer = await app.inNewTab();
      await expect(newer.articles().first()).toBeVisible();
      await expect(app.page.getByText('A newer Paddock has started')).toBeVisible();
      await newer.page.close();
    },
  },
};

/** Like a model, it goes by what it is shown: an order with no result yet is shipped. */
const clerk =
  (reach) =>
  ({ messages, tools }) => {
    const from = messages.findLastIndex(({ role }) => role === 'user');
    // Files and passages stand before the user's words.
    const order = messages[from]?.content.split('\n').at(-1);
    const at = (moment) => ({
      get wait() {
        return reach(moment);
      },
    });
    if (!tools?.length)
      return { parts: [at('asked'), text('Orders '), at('streaming'), text('were shipped.')] };
    return {
      parts: messages.slice(from).some(({ role }) => role === 'tool')
        ? [at('result sent'), text('Done '), at('answering'), text(`with ${order}`)]
        : [
            at('asked'),
            text('On '),
            at('streaming'),
            text(`to ${order}`),
            callTo('ship', { order }),
          ],
    };
  };

const shipByFetch = (site) =>
  tool(
    'ship',
    `return (await host.fetch('${site.url}', { method: 'POST', body: args.order })).text()`,
  );

const OLD_TURN = [
  { role: 'user', content: 'figs '.repeat(1100) },
  { role: 'assistant', content: 'Noted.' },
];

/** What the turns use. Each function prepares a chat with the tool `ship`, and may return what to do before the turn with the fault. */
const FEATURES = {
  async 'a tool'({ app, site }) {
    await app.import({ tools: [shipByFetch(site)], policies: [POLICY] });
  },
  async 'an MCP server'({ app, site, ship }) {
    serveMcpTool(site, 'ship', ({ order }) => ship(order));
    await app.import({ policies: [POLICY] });
    await app.inTools('MCP servers');
    await app.field('MCP address').fill(`${site.url}/mcp`);
    await app.button('Add the server').click();
    await expect(app.dialog).toContainText('has 1 tool');
    await app.button('Close').click();
    await app.link('Chat').click();
  },
  async 'a document'({ app, site }) {
    await app.import({ tools: [shipByFetch(site)], policies: [POLICY] });
    const stock = `${'Hay is in stock.\n\n'.repeat(1000)}So are apples, pears and plums.`;
    await app.field('Attach files').setInputFiles(asFile('stock.md', stock));
    await expect(app.field('Attachments')).toContainText('stock.md');
  },
  async compaction({ app, site }) {
    const settings = { autoCompact: true };
    await app.import({
      tools: [shipByFetch(site)],
      policies: [POLICY],
      conversations: [{ settings, messages: OLD_TURN }],
    });
    return async () => {
      await app.button('Options').click();
      await app.field('Context length (num_ctx)').fill('2048');
      await app.button('Close the pane').click();
    };
  },
};

const contentsIn = ({ conversations: [{ messages }] }) => messages.map(({ content }) => content);

for (const seed of SEEDS) {
  const pick = pickerOf(seed);
  const [name, { strike, mend }] = Object.entries(FAULTS)[seed % Object.keys(FAULTS).length];
  const moment = pick([...MOMENTS, ...MOMENTS, ...WRITES]);
  const [feature, prepare] = pick(Object.entries(FEATURES));
  const when = WRITES.includes(moment) ? `write ${moment}` : moment;

  test(`seed ${seed}: ${name}, at "${when}", with ${feature}`, async ({
    context,
    unopened,
    ollama,
    site,
    faults,
  }) => {
    const [reached, struck] = [gate(), gate()];
    let isArmed = false;
    const reach = async (now) => isArmed && now === moment && (reached.open(), struck.wait);
    const shipped = [];
    async function ship(order) {
      shipped.push(order);
      await reach('tool runs');
      return `Shipped ${order}`;
    }
    site.answer = async (request) => new Response(await ship(await request.text()));
    ollama.configure({ script: clerk(reach) });
    await context.addInitScript(levers);
    await context.exposeFunction('reachedWrite', reached.open);
    if (name === 'the workers are ended') await context.clock.install();

    const app = await unopened.open();
    const beforeFault = await prepare({ app, site, ship });
    await app.send('apples', 'Always allow');
    await beforeFault?.();
    const address = app.page.url();
    const acknowledged = ['apples', 'On to apples', 'Shipped apples', 'Done with apples'];

    isArmed = true;
    if (WRITES.includes(moment))
      await app.page.evaluate((count) => (globalThis.writesToGo = count + 1), moment);
    await app.begin('pears');
    if (moment !== 'sent') await Promise.race([reached.wait, app.settled().catch(() => {})]);
    const asked = ollama.requests.at(-1).messages;
    acknowledged.push(
      ...asked.map(({ content }) => content.split('\n').at(-1)).filter((one) => /pears/.test(one)),
    );
    if (feature === 'compaction' && moment === 'tool runs')
      expect(asked[0].content).toContain('Orders were shipped.');
    const damage = await strike({ app, ollama, pick });
    test.info().annotations.push({ type: 'damage', description: JSON.stringify(damage) });
    struck.open();

    if (!app.page.isClosed()) {
      await app.settled();
      await mend?.({ app, ollama, pick });
      const answer = await app.articles().last().innerText();
      const isSaved = !(await app.button('Save again').isVisible());
      if (isSaved && answer === 'Done with pears') acknowledged.push('pears', answer);
      await app.page.close();
    }

    const next = new App(await context.newPage());
    await next.page.goto(address);
    await expect(next.articles().first()).toBeVisible();
    const kept = contentsIn(await next.exportChat());
    const lost = damage?.name === 'messages' ? damage.record.message.content : undefined;
    expect(kept).toEqual(expect.arrayContaining(acknowledged.filter((one) => one !== lost)));
    // A message that was never written is still in the composer.
    if (!kept.includes('pears') && lost !== 'pears')
      await expect(next.composer).toHaveValue('pears');

    const goOn = next.log.getByRole('button', { name: /^(Continue|Retry|Get a reply)$/ });
    if (await goOn.isVisible()) await next.press(await goOn.innerText());
    await next.begin('plums');
    // Damage may have taken the tool's grant.
    const approval = next.button('Allow once');
    await expect(
      approval.or(next.page.locator('[role=log][aria-busy=false]')).first(),
    ).toBeVisible();
    if (await approval.isVisible()) await approval.click();
    await next.settled();
    expect(shipped).toEqual([...new Set(shipped)]);
    const mayHaveLostTool = feature === 'an MCP server' && damage?.name === 'preferences';
    if (!['tools', 'policies', 'chats'].includes(damage?.name) && !mayHaveLostTool)
      expect(shipped).toContain('plums');
    if (!damage) return;
    await visitAll(next);
    expect(faults.splice(0).filter((fault) => !fault.startsWith('A stored'))).toEqual([]);
  });
}

/** An error in drawing any of them fails the test. */
async function visitAll(app) {
  await app.button('Editor').click();
  for (const name of ['Trace', 'Request']) await app.tab(name).click();
  for (const name of ['Tools', 'Policies', 'Agents', 'Monitor', 'Settings']) {
    await app.link(name).click();
    await expect(app.page.getByRole('heading', { name, exact: true }).first()).toBeVisible();
  }
  expect((await app.export('Back up everything')).conversations).toHaveLength(1);
}
