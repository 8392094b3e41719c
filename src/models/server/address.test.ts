import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textFrom } from '../../formats/arbitrary.fixture';
import { suggestFix } from '../connection-fix';
import { isLoopback, readAddress } from './address';

test.each([
  ['', 'http://localhost:11434'],
  [' localhost\n', 'http://localhost:11434'],
  ['http://localhost', 'http://localhost:11434'],
  ['box:11434/', 'http://box:11434'],
  ['box:80', 'http://box'],
  ['box:443', 'https://box'],
  ['HTTP://Box:8080/api/', 'http://box:8080'],
  ['"box/v1"', 'http://box:11434'],
  ['http://10.0.0.2:11434/v1/chat/completions?x=1', 'http://10.0.0.2:11434'],
  ['https://llm.example/ollama/api/tags', 'https://llm.example/ollama'],
  ['https://llm.example', 'https://llm.example'],
  ['llm.example/ollama', 'http://llm.example/ollama'],
  [':8000', 'http://localhost:8000'],
  ['0.0.0.0', 'http://localhost:11434'],
  ['::1', 'http://[::1]:11434'],
  ['[::1]:9', 'http://[::1]:9'],
])('%j is %s', (typed, value) => {
  expect(readAddress(typed)).toEqual({ ok: true, value });
});

test.each([
  'ftp://box',
  'my box',
  '/ollama',
  'http://',
  'box:port',
  'javascript:alert(1)',
  'me:secret@box',
])('%j is refused', (typed) => expect(readAddress(typed).ok).toBe(false));

test.each([
  ['http://127.1:1', true],
  ['http://[::1]', true],
  ['http://127.0.0.1.evil.example', false],
  ['http://localhost.evil.example', false],
])('%s is loopback: %s', (address, loopback) => {
  expect(isLoopback(address)).toBe(loopback);
});

test('a whole address is read as URL reads it, less the endpoint that was copied with it', () => {
  const root = fc.tuple(
    fc.constantFrom('http', 'HTTPS'),
    fc.oneof(
      fc.domain(),
      fc.ipV4().filter((ip) => ip !== '0.0.0.0'),
      fc.constant('[::1]'),
    ),
    fc.integer({ min: 1, max: 65_535 }),
    textFrom(['/llm', '/a%20b', '/É'], 2),
  );
  const copied = fc.constantFrom('', '/', '/api', '/api/chat', '/v1/models/', '/?a=1#b');
  fc.assert(
    fc.property(root, copied, ([scheme, host, port, path], copied) => {
      const href = `${scheme}://${host}:${port}${path}`;
      expect(readAddress(` ${href}${copied}\n`).value).toBe(new URL(href).href.replace(/\/$/, ''));
    }),
  );
});

test('whatever is typed is refused, or gives a bare web address', () => {
  const typed = textFrom(['http://', 'box', '::', '1', '80', 'api', 'É', ...':/\\@?#[]".% ']);
  fc.assert(
    fc.property(typed, fc.constantFrom('ollama', 'openai'), (typed, api) => {
      const { ok, value } = readAddress(typed, api);
      if (!ok) return;
      const { origin, pathname } = new URL(value);
      expect(value).toBe(origin + pathname.replace(/\/$/, ''));
      expect(origin).toMatch(/^https?:/);
    }),
  );
});

test
  .skipIf(process.platform === 'win32')
  .each(['localhost:1/$(echo)a;echo', "[::1]:1/a'&b|c*!", 'a`echo`$b".localhost:1'])(
  'the command that checks %s gives curl that address, and runs nothing else',
  (typed) => {
    const address = readAddress(typed).value;
    const [{ command }] = suggestFix('wrong-path', { address }).steps;
    const script = `curl() { printf '%s\\n' "$@"; }\n${command}`;
    const given = execFileSync('sh', ['-c', script], { encoding: 'utf8' });
    expect(decodeURIComponent(given)).toBe(`${decodeURIComponent(address)}/api/version\n`);
  },
);
