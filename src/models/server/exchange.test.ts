import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AWKWARD } from '../../formats/arbitrary.fixture';
import { createOllamaModel } from '../ollama/model';
import { formatAsCurl, listPieces } from './exchange';

async function exchangeWith(response) {
  const seen = {};
  const fetch = async (_url, init) => {
    seen.init = init;
    return response;
  };
  const model = createOllamaModel(
    { address: 'http://localhost:1', token: 'hay-1234', fetch },
    { name: 'pony' },
    (exchange) => (seen.exchange = exchange),
  );
  for await (const chunk of model.reply(
    { messages: [{ role: 'user', content: `It's "$HOME" \`a\` \\ é\nEOF\n` }], tools: [] },
    new AbortController().signal,
  ))
    seen.last = chunk;
  return seen;
}

test('an exchange has the exact body and pieces', async () => {
  const pieces = ['{"message":{"con', 'tent":"é"},"done":true}\n'];
  const { exchange, init } = await exchangeWith(
    new Response(ReadableStream.from(pieces.map((piece) => Buffer.from(piece)))),
  );
  expect([
    exchange.body,
    exchange.response.status,
    listPieces(exchange).map(({ text }) => text),
  ]).toEqual([init.body, 200, pieces]);
  expect(Object.keys(exchange.headers)).toEqual([...init.headers.keys()]);
});

test('an exchange never holds the token, even if an error quotes it', async () => {
  const { exchange } = await exchangeWith(new Response('hay-1234 is wrong', { status: 401 }));
  expect(exchange.text).toBe('•••••••• is wrong');
  expect(JSON.stringify(exchange)).not.toContain('hay-1234');
});

test.skipIf(process.platform === 'win32')(
  'a shell gives curl the exact body, and the token from its environment',
  async () => {
    const { exchange } = await exchangeWith(new Response(''));
    const script = `curl() { printf '%s\\n' "$@"; cat; }\n${formatAsCurl(exchange)}`;
    const lines = execFileSync('sh', ['-c', script], {
      env: { ...process.env, OLLAMA_TOKEN: 'oats' },
      encoding: 'utf8',
    })
      .trim()
      .split('\n');
    expect(lines).toEqual(
      expect.arrayContaining([
        'http://localhost:1/api/chat',
        'authorization: Bearer oats',
        exchange.body,
      ]),
    );
  },
);

test.skipIf(process.platform === 'win32')(
  'no text in a request gets out of its place in the command',
  () => {
    const url = 'http://localhost:1/[1-2]';
    const texts = fc.sample(AWKWARD);
    const header = texts.join('').replace(/[^ -~]/g, '');
    const command = formatAsCurl({
      url: url + header,
      headers: { a: header },
      body: JSON.stringify(texts),
    });
    const script = `curl() { printf '%s\\0' "$@"; cat; }\n${command}`;
    const given = execFileSync('sh', ['-c', script], { encoding: 'utf8' }).split('\0');
    expect(JSON.parse(given.pop())).toEqual(texts);
    expect(given).toEqual([
      '-sN',
      '--globoff',
      url + header,
      '-H',
      `a: ${header}`,
      '--data-binary',
      '@-',
    ]);
    // Control characters would act as key presses when the command is pasted into a terminal.
    expect(command).not.toMatch(/[^\P{Cc}\n]/u);
  },
);
