import { expect, test } from 'vitest';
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
