import { expect, test } from 'vitest';
import { findToken } from './server';

test.each([
  ['https://ollama.com', { OLLAMA_API_KEY: 'key' }, 'key'],
  ['https://ollama.com', { OLLAMA_API_KEY: 'key', OLLAMA_TOKEN: 'token' }, 'token'],
  ['http://ollama.com', { OLLAMA_API_KEY: 'key' }, undefined],
  ['https://ollama.com.example', { OLLAMA_API_KEY: 'key' }, undefined],
])('the token for %s with %o is %s', (address, env, token) => {
  expect(findToken(address, env)).toBe(token);
});
