import fc from 'fast-check';
import { MARKDOWN } from '../src/ui/markdown/markdown.fixture';
import { expect, test } from './setup/test';

/** Imports a chat with these replies, and gives what is drawn for them. */
async function draw(app, ...replies) {
  const messages = replies.map((content) => ({ role: 'assistant', content }));
  await app.import({ conversations: [{ messages }] });
  const drawn = app.log.locator('.markdown');
  await expect(drawn).toHaveCount(replies.length);
  return drawn;
}

test('tildes and stars that are no markup stay, and Chinese, Japanese and Korean can be bold', async ({
  app,
}) => {
  const plain = '干草需要晾3~5天，每捆20~25公斤。 (~20 kg) (~300 kg) 2*3*4';
  const reply = await draw(
    app,
    `${plain}\n\n**注意：**干草。これは**「干し草」**です。**건초(hay)**는 ~~old~~`,
  );
  await expect(reply.locator('p').first()).toHaveText(plain);
  await expect(reply.locator('strong')).toHaveText(['注意：', '「干し草」', '건초(hay)']);
  await expect(reply.locator('del')).toHaveText(['old']);
});

test('a table keeps its line breaks, a formula with a bar, and a surplus cell', async ({ app }) => {
  const reply = await draw(
    app,
    '| a | b |\n|---|---|\n| $P(A|B)$ | Feed<br>Water<br/>Sweep |\n| c | d | e |',
  );
  await expect(reply.locator('annotation')).toHaveText(['P(A|B)']);
  await expect(reply.locator('td br')).toHaveCount(2);
  await expect(reply.getByRole('cell')).toHaveText([/P/, 'FeedWaterSweep', 'c', 'd', 'e']);
});

test('a padded formula is typeset, and a per cent sign hides nothing', async ({ app }) => {
  const reply = await draw(app, 'The area is $ A = \\pi r^2 $, where $ r $ is $5% + 7$.');
  await expect(reply.locator('.katex-html')).toHaveText(['A=πr2', 'r', '5%+7']);
});

test('each block takes the direction of most of its words', async ({ app }) => {
  const reply = await draw(
    app,
    'Python هي لغة برمجة سهلة.\n\n- افتح الطرفية.\n\nשלום is a greeting.\n\n```\nls\n```',
  );
  const directions = await reply
    .locator('p, li, code')
    .evaluateAll((blocks) => blocks.map((block) => getComputedStyle(block).direction));
  expect(directions).toEqual(['rtl', 'rtl', 'ltr', 'ltr']);
});

test('references, footnotes, entities and subscripts show as meant', async ({ app }) => {
  const reply = await draw(
    app,
    'See [the chart][1].[^a] 20&deg;C &rarr; H<sub>2</sub>O [2][1] [^z] x[i][j] &copyright; &amp;lt;\n\n[1]: https://hay.example/chart\n[^a]: About sixteen hours.',
  );
  await expect(reply.locator('p')).toHaveText([
    'See the chart.a 20°C → H2O [2][1] [^z] x[i][j] &copyright; &lt;',
    '1 https://hay.example/chart',
    'a About sixteen hours.',
  ]);
  await expect(reply.getByRole('link', { name: 'the chart' })).toHaveAttribute(
    'href',
    'https://hay.example/chart',
  );
  await expect(reply.getByTitle('About sixteen hours.')).toHaveText('a');
  await expect(reply.locator('sub')).toHaveText('2');
});

test('a list shows the numbers that were written', async ({ app }) => {
  const reply = await draw(app, '1998. Built\n2004. Sold');
  await expect(reply.locator('li').last()).toHaveAttribute('value', '2004');
});

test('every word of a reply is in what is drawn, whatever markup is around it', async ({ app }) => {
  // Words are numbered, so that each can be looked for. Text after a code fence names a language, and is markup.
  const samples = fc
    .sample(MARKDOWN, { seed: 1, numRuns: 300 })
    .map((markdown, sample) =>
      markdown.replace(/word|[12](?= \|)/g, (_word, at) => `w${sample}é${at}z`),
    )
    .map((markdown) => markdown.replace(/(```|~~~).*/g, '$1'))
    .filter((markdown) => /w\d/.test(markdown));
  const missing = [];
  for (let start = 0; start < samples.length; start += 20) {
    const batch = samples.slice(start, start + 20);
    const drawn = await draw(app, ...batch);
    await expect(drawn.first()).toContainText(/w\d+é/.exec(batch[0])[0]);
    const text = (await drawn.allTextContents()).join();
    missing.push(
      ...batch.filter((markdown) =>
        markdown.match(/w\d+é\d+z/g).some((word) => !text.includes(word)),
      ),
    );
  }
  expect(samples.length).toBeGreaterThan(100);
  expect(missing).toEqual([]);
});
