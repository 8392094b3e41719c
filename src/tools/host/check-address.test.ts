import { expect, test } from 'vitest';
import { checkAddress } from './check-address';

const BLOCKED = ['http://127.0.0.1:11434', 'https://models.example/ollama'];

test.each([
  ...[
    'localhost',
    'LOCALHOST.',
    'a.localhost',
    '127.1',
    '127.0.0.2',
    '2130706433',
    '0',
    '[::1]',
    '[::ffff:127.0.0.1]',
  ].map((host) => `http://${host}:11434/api`),
  'https://127.0.0.1:11434',
  'https://models.example./other',
])('%s is blocked', (address) => {
  expect(() => checkAddress(address, BLOCKED)).toThrow('no tool may call');
});

test.each(['/api', 'file:///a', 'data:,a', 'https://a:b@c.example'])(
  '%s is no address for a tool',
  (address) => {
    expect(() => checkAddress(address, BLOCKED)).toThrow(TypeError);
  },
);

test('another port is another server', () => {
  expect(checkAddress('http://localhost:11435/a', BLOCKED).port).toBe('11435');
});
