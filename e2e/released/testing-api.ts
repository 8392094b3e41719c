// A user's test, which uses all of the released `paddock/testing` and every documented accessible name.
// `package.spec.ts` runs it and checks its types against the installed package. A later release may
// add to this file, but what is here must keep passing as it is.
import {
  callTo,
  expect,
  gate,
  MODEL,
  Paddock,
  paddockFile,
  ScriptedModel,
  test,
  text,
  type Difference,
  type FileSource,
  type PaddockFile,
  type PaddockFixtures,
  type PaddockOptions,
  type Part,
  type Reply,
  type Report,
  type ReportedStep,
  type Run,
} from 'paddock/testing';

const options: PaddockOptions = { paddockUrl: process.env.APP_URL };
test.use(options);

const library: FileSource = {
  tools: [{ name: 'add', source: 'export default ({ a, b }) => a + b' }],
  policies: [{ id: 'careful', condition: { always: true }, action: 'ask' }],
};

const sum: Run = {
  calls: [{ name: 'add', arguments: { a: 2, b: 3 }, result: '5' }],
  decisions: ['tool_call: ask by careful'],
  text: 'Five.',
};

async function loadLibrary({ paddock }: PaddockFixtures) {
  const buffer = Buffer.from(JSON.stringify(paddockFile(library as object)));
  await paddock
    .field('Import')
    .setInputFiles({ name: 'a.json', mimeType: 'application/json', buffer });
  for (const name of ['Import', 'Import and enable'])
    await expect(paddock.dialog.getByRole('button', { name, exact: true })).toBeVisible();
  await paddock.page.keyboard.press('Escape');
  await paddock.load(library);
}

async function runTurnInParts({ paddock, model }: PaddockFixtures) {
  const pause = gate();
  const call: Part = callTo('add', { a: 2, b: 3 });
  const answer: Reply = { parts: [pause, text('Five.')], msPerToken: 0, bytesPerWrite: 64 };
  model.reply([{ thinking: 'A sum.' }, call], answer);

  await expect(paddock.composer).toHaveJSProperty('tagName', 'TEXTAREA');
  await expect(paddock.composer).toHaveAccessibleName('Message');
  await expect(paddock.button('Send')).toBeVisible();
  await paddock.begin('2 + 3?');
  for (const name of ['Allow once', 'Always allow', 'Deny', 'Stop'])
    await expect(paddock.button(name)).toBeVisible();
  await paddock.approve();
  await expect(paddock.log).toHaveRole('log');
  await expect(paddock.log).toHaveAttribute('aria-busy', 'true');
  pause.open();
  await paddock.settled();

  await expect(paddock.articles('user')).toHaveText('2 + 3?');
  await expect(paddock.articles('tool')).toHaveAttribute('data-role', 'tool');
  await expect(paddock.articles('assistant').last()).toHaveText('Five.');
  await expect(paddock.articles().first()).toHaveRole('article');
  await expect(paddock.page).toHaveURL(/#\/chat\/\w+$/);
  expect(await paddock.run()).toEqual(sum);
  expect(model.lastResult()).toBe(5);
  expect(model.requests.map((request) => request.model)).toEqual([MODEL.name, MODEL.name]);
  expect(model.signals.map(({ aborted }) => aborted)).toEqual([false, false]);
  expect(model.traffic.map(({ url }) => url)).toContain(`${model.url}/api/chat`);
}

async function replayAndPlay({ paddock, model }: PaddockFixtures) {
  const report: Report & Run = await paddock.replay();
  const steps: ReportedStep[] = report.steps;
  const difference: Difference | undefined = report.difference;
  expect(report).toMatchObject({ verdict: 'same', doubts: [], ...sum });
  expect([steps.length, difference]).toEqual([2, undefined]);

  const file: PaddockFile = await paddock.exportChat();
  expect(file).toMatchObject({ format: 'paddock', version: 1 });
  await paddock.button('Export').click();
  expect(JSON.parse(String(await paddock.download('Save the file')))).toEqual(file);
  await model.play(file);
  await paddock.button('New chat').click();
  await paddock.send('2 + 3?', 'Always allow');
  expect(await paddock.run()).toEqual(sum);
}

async function useOwnServer({ paddock: { page } }: PaddockFixtures, site: string) {
  const model = await new ScriptedModel().start(0);
  model.configure({ models: [MODEL, { ...MODEL, name: 'mare:8b' }] });
  let hasIntercepted = false;
  model.intercept = () => void (hasIntercepted = true);
  model.reply(text('Hello'));
  const paddock = new Paddock(page, model.url, site);
  await paddock.open({ model: 'mare:8b', scenario: 'bank' }, '#/');
  await paddock.send('Hi');
  await model.close();
  expect([paddock.host, hasIntercepted]).toEqual([model.url, true]);
  expect(model.requests[0].model).toBe('mare:8b');
  expect(model.requests[0].tools?.map((tool) => tool.function.name)).toContain('identify_customer');
}

test('the released API works', async ({ paddock, model, paddockUrl, paddockSite }) => {
  expect(MODEL).toEqual({ name: 'pony:3b', capabilities: ['completion', 'tools', 'thinking'] });
  expect([paddockSite, paddock.page.url().split('?')[0]]).toEqual([paddockUrl, paddockUrl]);
  await loadLibrary({ paddock, model });
  await runTurnInParts({ paddock, model });
  await replayAndPlay({ paddock, model });
  await useOwnServer({ paddock, model }, paddockSite);
});
