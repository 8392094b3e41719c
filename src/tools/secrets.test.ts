import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createScrubber, readSecret } from './secrets';

const KEY = 'sk/4f+9"Qz&7?>x1';
const SECRET = {
  name: 'api',
  origin: 'https://a.example',
  header: 'Authorization',
  value: `Bearer ${KEY}`,
};
const scrub = createScrubber([SECRET]);

test.each([
  ['whole', SECRET.value],
  ['without its scheme', KEY],
  ['in capitals', KEY.toUpperCase()],
  ['in JSON', JSON.stringify(KEY).slice(1, -1)],
  ['in an address', encodeURIComponent(KEY)],
  ['in HTML', 'sk/4f+9&quot;Qz&amp;7?&gt;x1'],
  ['in hex', Buffer.from(KEY).toString('hex')],
])('a secret is blanked %s', (_, echo) => {
  expect(scrub(`(${echo})`)).toBe('([secret])');
});

test('a secret is blanked wherever it lies in base64', () => {
  const around = fc.string({ maxLength: 8 });
  fc.assert(
    fc.property(around, around, fc.constantFrom('base64', 'base64url'), (before, after, kind) => {
      expect(scrub(Buffer.from(before + KEY + after).toString(kind))).toContain('[secret]');
    }),
  );
});

test('other text is left alone', () => {
  expect(scrub('Bearer sk/4f')).toBe('Bearer sk/4f');
});

test('a secret is bound to an origin, whatever address is typed', () => {
  expect(readSecret({ ...SECRET, origin: 'https://A.example:443/v1' }).value).toEqual(SECRET);
});

test.each([
  [{ name: 'a b' }, 'A name'],
  [{ header: 'Cookie' }, 'does not let a page set'],
  [{ value: 'Bearer short' }, 'fewer than 8'],
  [{ value: 'long enough\nbroken' }, 'one line'],
])('%j is refused', (change, message) => {
  expect(readSecret({ ...SECRET, ...change }).message).toContain(message);
});
