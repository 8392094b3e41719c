import { mkdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { expect } from '@playwright/test';
import { tool } from './app';
import { paddock } from './command';
import { dumpDatabase } from './database';
import { callTo, text } from './ollama';
import { recordRun } from './recorded-run';

const DATASET = `name: Sums
cases:
  - name: A product
    inputs: What is 6 * 7?
    evaluators: [{ ToolCorrectness: [calculate] }, { Contains: '42' }]
  - name: A wrong answer
    inputs: What is 6 + 7?
    evaluators: [{ Contains: '13' }]
`;

const VISIT = `const visits = ((await host.store.get('visits')) ?? 0) + 1;
await host.store.set('visits', visits);
return 'Visit ' + visits;`;

const ORDER = `const total = await host.tools.calculate({ expression: '3 * 4' });
const saved = await host.files.write('order.txt', 'Oats').then(() => true, (error) => error.name);
return { total, saved };`;

const forTool = (name, point, policy) => ({
  applies_to: [point],
  condition: { field: 'tool_name', equals: name },
  ...policy,
});

const maskDigits = (field) => ({
  action: 'redact',
  redactions: [{ field, strategy: 'replace', pattern: '\\d{4}', replacement: '[card]' }],
});

const LIBRARY = {
  tools: [
    tool('visit', VISIT),
    tool('order', ORDER),
    tool('erase', 'return "Erased"'),
    tool('pay', 'return "Paid " + args.amount', {
      parameters: {
        type: 'object',
        properties: { amount: { type: 'number' } },
        required: ['amount'],
      },
    }),
    tool('check_card', 'return "Checked " + args.card'),
    tool('find_card', 'return "The card is " + 11 * 101'),
  ],
  policies: [
    forTool('erase', 'tool_call', { id: 'no-erasing', action: 'deny', reason: 'Read only' }),
    forTool('pay', 'tool_call', { id: 'confirm-payments', action: 'ask' }),
    forTool('check_card', 'tool_call', { id: 'mask-arguments', ...maskDigits('arguments.card') }),
    forTool('find_card', 'tool_result', { id: 'mask-results', ...maskDigits('result') }),
  ],
};

/** A pinned chat with an attachment, a file, thinking and two branches. */
async function recordBranches(app, ollama) {
  await app
    .field('Attach files')
    .setInputFiles({ name: 'hay.txt', mimeType: 'text/plain', buffer: Buffer.from('Häy') });
  ollama.reply(
    [{ thinking: 'Hm' }, callTo('date_math', { add_days: '1000000' })],
    text('Too far.'),
    text('No idea.'),
  );
  await app.send('When?');
  await app.press('Answer again');
  await app.upload('notes.txt', 'Oats');
  await app.button('This chat').click();
  await app.button('Pin').click();
}

/** A chat in which calls end in each of the ways that a replay must reproduce. */
async function recordCalls(app, ollama) {
  await app.open();
  ollama.reply(callTo('visit'), callTo('order'), text('Ordered.'));
  await app.send('Use the host', 'Always allow', 'Allow once', 'Deny');

  // The edit gives the tool an earlier version, and makes the export carry the version that ran.
  await app.link('Tools').click();
  await app.page.getByRole('link', { name: /^visit/ }).click();
  await app.write('Source', tool('visit', `// Counts visits.\n${VISIT}`).source);
  await expect(app.page.getByText('Saved', { exact: true })).toBeVisible();
  await app.link('Chat').click();

  ollama.reply(
    callTo('pay', { amount: '5' }),
    callTo('pay', { amount: 500 }),
    [callTo('erase'), callTo('gallop'), callTo('pay', { amount: 'plenty' })],
    text('Paid once.'),
  );
  await app.send('Pay and erase', 'Allow once', 'Deny');

  // These four calls look the same once they are redacted, but they must not count as repeats.
  const checks = ['1001', '1002', '1003', '1004'].map((card) => callTo('check_card', { card }));
  ollama.reply(...checks, callTo('find_card'), text('Checked.'));
  await app.send('Check the cards');

  ollama.reply(...Array(4).fill(callTo('calculate', { expression: '1 + 1' })));
  await app.send('Repeat yourself');
}

/** Runs the dataset in the page and in the command, then a load test, and imports its report. */
async function recordEvals(app, ollama, fileAt) {
  ollama.configure({
    script: ({ messages }) => ({
      parts: [
        messages.at(-1).role === 'user' ? callTo('calculate', { expression: '6 * 7' }) : text('42'),
      ],
    }),
  });
  const [dataset, report] = [fileAt('dataset.yaml'), fileAt('load-report.json')];
  const host = ['--host', ollama.url];
  await writeFile(dataset, DATASET);
  await paddock(['eval', dataset, ...host, '--out', fileAt('eval-run.json')]);
  await paddock(['load', ...host, ...'--users 2 --time 2 --pause 0.5 --out'.split(' '), report]);

  await app.link('Evals').click();
  await app.field('Import datasets or reports').setInputFiles(dataset);
  await app.button('Run').click();
  await expect(app.evalCells()).toHaveText(['passed', 'failed']);
  await app.field('Import datasets or reports').setInputFiles(report);
  await expect(app.field('Metrics')).toBeVisible();
}

/** Uses this build as a user would, and writes every kind of file that it makes into a new folder. */
export async function writeReleaseFiles(folder, { app, ollama, site }) {
  await mkdir(folder);
  const fileAt = (name) => path.join(folder, name);
  const writeJson = (name, value) => writeFile(fileAt(name), `${JSON.stringify(value, null, 1)}\n`);

  await recordBranches(app, ollama);
  await app.import(LIBRARY);
  await recordRun({ app, ollama, site });
  await app.composer.fill('A draft');
  await writeJson('export.json', await app.export());
  await recordCalls(app, ollama);
  await writeJson('export-calls.json', await app.export());
  const { verdict, steps } = await app.replay();
  expect(verdict).toBe('same');
  await writeJson('replay-calls.json', steps);
  await recordEvals(app, ollama, fileAt);

  await app.link('Settings').click();
  const zip = app.page.waitForEvent('download', (one) => one.suggestedFilename().endsWith('.zip'));
  await writeJson('backup.json', await app.export('Back up everything'));
  await writeFile(fileAt('backup-evals.zip'), await readFile(await (await zip).path()));
  await expect.poll(async () => (await app.stored()).turns.length).toBeGreaterThanOrEqual(7);
  await writeJson('database.json', await dumpDatabase(app.page, true));
}
