import { expect, test } from 'vitest';
import { listSecretValues, readMcpConfig } from './config';

const VARIABLES = { HOME: '/home/ann', KEY: 'key-12345', API_TOKEN: 'token-12345', EMPTY: '' };
const read = (text) => readMcpConfig(text, (name) => VARIABLES[name]);

test('a list with comments, trailing commas and variables is read', () => {
  const { value } = read(`{
    // Mine
    "mcpServers": {
      "files": { "command": "npx", "args": ["-y", "\${HOME}/notes", 3,], "env": { "A": "\${env:KEY}", "B": 1, "C": "\${EMPTY:-c}" } },
      /* Theirs */
      "web": { "url": "https://a.example/mcp", "headers": { "Authorization": "Bearer \${input:api-token}" } },
      "off": { "command": "\${UNSET}", "disabled": true },
      "old": { "type": "sse", "url": "https://a.example/sse" },
    },
  }`);
  expect(value.servers).toEqual([
    {
      name: 'files',
      command: 'npx',
      args: ['-y', '/home/ann/notes', '3'],
      env: { A: 'key-12345', B: '1', C: 'c' },
    },
    {
      name: 'web',
      address: 'https://a.example/mcp',
      headers: { Authorization: 'Bearer token-12345' },
    },
  ]);
  expect(value.notes).toEqual(['off is disabled.', expect.stringContaining('old SSE transport')]);
});

test.each([
  '{"servers": {"a": {"type": "stdio", "command": "x"}}}',
  '{"mcp": {"servers": {"a": {"command": "x"}}}}',
])("VS Code's form %s is read", (text) =>
  expect(read(text).value.servers).toMatchObject([{ name: 'a', command: 'x' }]),
);

test.each([
  ['{"mcpServers": {\n"a": }', 'Line 2 is not valid JSON'],
  ['', 'not valid JSON'],
  ['[]', 'There is no "mcpServers"'],
  ['{"mcpServers": {"a": {}}}', 'a: The entry needs a "command" or a "url".'],
  ['{"mcpServers": {"a": {"command": "x", "args": "y"}}}', 'a: args'],
  ['{"mcpServers": {"a": {"command": "${UNSET}"}}}', 'needs the variable UNSET'],
  ['{"mcpServers": {"a": {"url": "file:///x"}}}', 'http or https'],
])('%j is refused', (text, words) => expect(read(text).message).toContain(words));

test("a server's credentials are told from its other settings", () => {
  expect(listSecretValues({ command: 'x', env: { API_KEY: 'a', ROOT: 'b' } })).toEqual(['a']);
  expect(
    listSecretValues({
      address: 'https://a.example/?key=a&v=2',
      token: 'c',
      headers: { 'X-Auth': 'b' },
    }),
  ).toEqual(['a', 'b', 'c']);
});
