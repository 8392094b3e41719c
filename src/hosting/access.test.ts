import { expect, test } from 'vitest';
import { findRefusal } from './access';

const GOOD = { host: '127.0.0.1:80', token: 'right' };

test.each([
  [{}, undefined],
  [{ host: 'localhost:80', origin: 'http://localhost:80' }, undefined],
  [{ token: 'wrong' }, 401],
  [{ token: undefined }, 401],
  [{ origin: 'http://127.0.0.1:81' }, 403],
  [{ origin: 'null' }, 403],
  [{ host: 'a.example:80', origin: 'http://a.example:80' }, 403],
  [{ host: '127.0.0.1.a.example:80' }, 403],
  [{ host: undefined }, 403],
])('a request with %j gets %s', (changes, expected) => {
  expect(findRefusal({ ...GOOD, ...changes }, 80, 'right')).toBe(expected);
});
