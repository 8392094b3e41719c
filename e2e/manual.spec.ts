// Runs the examples of the README and the docs, as they are written but for addresses and lengths of time.
import { chmod, cp, readFile } from 'node:fs/promises';
import path from 'node:path';
import { createDemoSimulator } from '../src/simulator/demo';
import { tool } from './setup/app';
import { findProgram } from './setup/chromium';
import { paddock, saved } from './setup/command';
import { examplesIn, inProject, inShell, PAGES } from './setup/manual';
import { filesystemServer, serveMcp } from './setup/mcp';
import { callTo, text } from './setup/ollama';
import { expect, test } from './setup/test';

/**
 * For each example of a page, the spec that runs it. Three have none. The README's first is `npm test`
 * itself. The conformance suite needs the network. The planted instructions need fixed ports, and
 * `sources.spec.ts` runs their files on free ones.
 */
const RUN_BY = {
  'README.md': ['', 'manual'],
  'docs/agents.md': ['manual', 'manual'],
  'docs/command.md': ['package', 'manual', 'manual'],
  'docs/evals.md': ['manual', 'manual', 'manual', 'manual'],
  'docs/file-format.md': ['manual'],
  'docs/guide.md': Array(10).fill('guide'),
  'docs/library.md': ['package'],
  'docs/mcp.md': ['manual', 'manual', ''],
  'docs/policies.md': ['manual'],
  'docs/sharing.md': ['package'],
  'docs/small-models.md': ['manual', 'manual'],
  'docs/sources.md': ['manual', ''],
  'docs/tool-files.md': ['manual', 'manual'],
  'docs/tools.md': ['manual', 'wasi', 'hosting', 'manual'],
};

/** Leaves an export of one turn in the test's folder, and has the server answer any number more. */
async function recordChat(ollama) {
  ollama.configure({ script: () => ({ parts: [text('Hello')] }) });
  await inShell('paddock run Hi --json > chat.paddock.json', ollama.url);
}

test('no example is without a test, and no link leads nowhere', async () => {
  for (const page of PAGES) {
    expect(examplesIn(page), page).toHaveLength(RUN_BY[page]?.length ?? 0);
    for (const [index, spec] of (RUN_BY[page] ?? []).entries())
      if (spec)
        expect(await readFile(inProject(`e2e/${spec}.spec.ts`), 'utf8')).toContain(
          `examplesIn('${page}')[${index}]`,
        );
    const links = (await readFile(inProject(page), 'utf8')).matchAll(/\]\(([^):#]*)(#[\w-]+)?\)/g);
    for (const [link, name, anchor] of links) {
      const target = await readFile(inProject(name ? path.join(page, '..', name) : page), 'utf8');
      const anchors = (target.match(/(?<=^#+ ).*/gm) ?? []).map(
        (title) =>
          `#${title
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-')}`,
      );
      if (anchor) expect(anchors, `${page}: ${link}`).toContain(anchor);
    }
  }
});

for (const width of [1440, 390])
  test(`the README's first tool is called, with no server at all: ${width} px`, async ({
    unopened: app,
    ollama,
    page,
  }) => {
    await page.setViewportSize({ width, height: 800 });
    await ollama.close();
    await app.open();
    await app.button('Try the demo').click();
    await app.button('Write a tool').click();
    await app.write('Source', examplesIn('README.md')[1]);
    await app.button('Have the demo call it').click();
    await app.approve('Always allow');
    await app.settled();

    await app.button('1 policy').click();
    await app.button('New policy for greet').click();
    await expect(app.field('Action')).toHaveValue('ask');
    await page.goBack();
    await app.button('Answer again').click();
    await app.press('Allow once');
    await expect(app.articles('tool')).toHaveText([/Visit 2: welcome back, Ada/]);
  });

test('a typed file, a tool and a policy', async ({ ollama }) => {
  await saved('mine/a.json', examplesIn('docs/file-format.md')[0]);
  await saved('mine/b.yaml', examplesIn('docs/policies.md')[0]);
  const spell = { name: 'spell', source: examplesIn('docs/tools.md')[0] };
  const folder = path.dirname(
    await saved('mine/c.json', { tools: [spell, tool('delete_file', '')] }),
  );
  ollama.reply(
    [callTo('add', { a: 2, b: 3 }), callTo('spell', { city: 'Lier' }), callTo('delete_file')],
    text('Done'),
  );
  await paddock(['run', 'Go', '--host', ollama.url, '--with', folder]);
  expect(ollama.requests[1].messages.slice(-3).map(({ content }) => content)).toEqual([
    '5',
    '{"city":"Lier","letters":4}',
    expect.stringContaining('Read only'),
  ]);
});

test('an agent in its scenario', async ({ ollama }) => {
  await saved('shop/returns.yaml', examplesIn('docs/agents.md')[0]);
  await saved('shop/shop.yaml', examplesIn('docs/agents.md')[1]);
  const rest = await saved('shop/rest.paddock.json', {
    agents: [{ name: 'Sales' }],
    tools: [tool('date_math', ''), tool('calculate', '')],
    policies: [{ id: 'a-century-at-most', condition: { always: true }, action: 'audit' }],
  });
  ollama.reply(callTo('to_returns', { reason: 'Damp hay' }), text('Done'));
  const flags = ['--host', ollama.url, '--with', path.dirname(rest), '--scenario', 'shop'];
  expect(await paddock(['run', 'Go', ...flags])).toMatchObject({ code: 0 });
  const { messages, tools, options } = ollama.requests[1];
  expect(messages[0].content).toMatch(/returns for The Hay Barn.*came about: Damp hay/s);
  expect(tools.map((one) => one.function.name)).toEqual(
    expect.arrayContaining(['date_math', 'calculate']),
  );
  expect(options.temperature).toBe(0.2);
});

test('a run, and its replay', async ({ ollama }) => {
  await saved('sales.csv', 'region,sold\nNorth,3');
  await saved('my-tools/a.json', { tools: [tool('list_tables', 'return "None"')] });
  ollama.reply(text('North'));
  expect((await inShell(examplesIn('docs/command.md')[1], ollama.url)).out).toMatch(/same/i);
});

test('a secret from the environment', async ({ ollama }) => {
  await saved(
    'weather.ts',
    '/** Gives the forecast. */\nexport default function weather() {\n  return "Rain";\n}',
  );
  ollama.reply(text('Yes, it will.'));
  const { out } = await inShell(
    `WEATHER_KEY=key-7315-7315 ${examplesIn('docs/command.md')[2]}`,
    ollama.url,
  );
  expect(out).toContain('Yes, it will.');
});

/** `paddock serve` does not end by itself, and has tests of its own. */
const withoutServe = (lines) => lines.replace(/^paddock serve.*\n/m, '');

test('a file of MCP servers', async ({ ollama, site }) => {
  serveMcp(site);
  await saved(
    'mcp.json',
    examplesIn('docs/mcp.md')[0].replace('https://tracker.example', site.url),
  );
  const notes = path.dirname(await saved('notes/hay.txt', ''));
  // In place of a download, npx starts the installed server.
  const { command, args } = filesystemServer('');
  await chmod(await saved('bin/npx', `#!/bin/sh\nexec "${command}" "${args[0]}" "$3"`), 0o755);
  ollama.reply(callTo('list_directory', { path: notes }), text('Hay'));
  await inShell(
    `export HOME="$PWD" TRACKER_KEY=key-7315-7315\n${withoutServe(examplesIn('docs/mcp.md')[1])}`,
    ollama.url,
  );
  expect(ollama.requests[1].messages.at(-1).content).toContain('hay.txt');
});

test('a tool as a file, which imports a package', async ({ ollama }) => {
  const folder = path.dirname(
    await saved('my-agent/save_yaml.ts', examplesIn('docs/tool-files.md')[0]),
  );
  await cp(inProject('node_modules/yaml'), path.join(folder, 'node_modules/yaml'), {
    recursive: true,
  });
  ollama.reply(callTo('save_yaml', { value: { oats: 2 } }), text('Done'));
  const { err } = await inShell(withoutServe(examplesIn('docs/tool-files.md')[1]), ollama.url);
  expect(err).toContain('--grant "files write"');
});

test('a policy on the source of a recipient', async ({ ollama }) => {
  await saved('mine/a.yaml', examplesIn('docs/sources.md')[0]);
  const folder = path.dirname(
    await saved('mine/b.json', { tools: [tool('send_mail', 'return "Sent"')] }),
  );
  ollama.reply(callTo('send_mail', { to: 'eve@e.example' }), text('Done'));
  const { err } = await paddock(['run', 'Write to Ann', '--host', ollama.url, '--with', folder]);
  expect(err).toContain('--approve "known-recipients"');
});

test('a result with an image and a file', async ({ ollama }) => {
  const code = `const [png, csv] = ['iVBORw0KGgo=', 'a,b'];\n${examplesIn('docs/tools.md')[3]}`;
  const file = await saved('a.json', { tools: [tool('plan', code)] });
  ollama.reply(callTo('plan', {}), text('Done'));
  await paddock(['run', 'Go', '--host', ollama.url, '--with', file]);
  expect(JSON.stringify(ollama.requests[1].messages)).toMatch(/Here is the plan.*plan\S*\.csv/);
});

test('a dataset', async ({ ollama }) => {
  const kept = await readFile(inProject('examples/starter-tools.yaml'), 'utf8');
  expect(examplesIn('docs/evals.md')[0]).toBe(kept);
  ollama.intercept = createDemoSimulator();
  await inShell(examplesIn('docs/evals.md')[1], ollama.url);
  expect(await readFile(test.info().outputPath('report.xml'), 'utf8')).toContain('failures="0"');
});

test('the example tasks', async ({ ollama }) => {
  ollama.configure({ script: () => ({ parts: [text('Hello')] }) });
  const { out } = await inShell(examplesIn('docs/small-models.md')[0], ollama.url);
  expect(out).toMatch(/chain 1 +failed/);
  expect(ollama.requests).toHaveLength(16);
});

test('BFCL in each mode of calls', async ({ ollama }) => {
  const question = [[{ role: 'user', content: 'Hi' }]];
  const functions = [
    { name: 'feed', description: '', parameters: { type: 'dict', properties: {} } },
  ];
  await saved(
    'bfcl/a.json',
    JSON.stringify({ id: 'irrelevance_0', question, function: functions }),
  );
  ollama.configure({ script: () => ({ parts: [text('Hello')] }) });
  expect((await inShell(examplesIn('docs/small-models.md')[1], ollama.url)).out).toMatch(
    /native.*text.*guided/s,
  );
  expect(ollama.requests).toHaveLength(3);
});

test('a load test', async ({ ollama }) => {
  await recordChat(ollama);
  expect((await inShell(examplesIn('docs/evals.md')[2], ollama.url)).out).toContain('ttfb/all');
});

test('a load test with Locust', async ({ ollama }) => {
  test.skip(!findProgram('locust'), 'Locust is not installed.');
  await recordChat(ollama);
  const { out, err } = await inShell(examplesIn('docs/evals.md')[3], ollama.url);
  expect(out + err).toMatch(/ttfb\/01 +[1-9]\d* +0\(/);
});
