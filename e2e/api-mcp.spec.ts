// `paddock api` as an MCP server, with the official client.
import path from 'node:path';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { ADD, CLERK, test } from './setup/api';
import { saved } from './setup/command';
import { callTo, text } from './setup/ollama';
import { expect } from './setup/test';

const policies = [
  {
    id: 'small-sums',
    applies_to: ['tool_call'],
    action: 'deny',
    condition: { field: 'arguments.a', equals: 666 },
  },
];

const TRANSPORTS = {
  async http({ startApi }) {
    const { url, headers } = await startApi({ policies });
    return new StreamableHTTPClientTransport(new URL(`${url}/mcp`), { requestInit: { headers } });
  },
  async stdio({ ollama }) {
    const file = await saved('shop.json', { tools: [ADD], agents: [CLERK], policies });
    const command = path.join(process.env.PACKAGE_FOLDER, 'bundle/paddock.js');
    const args = [command, 'api', '--stdio', '--with', file, '--host', ollama.url];
    return new StdioClientTransport({ command: process.execPath, args, stderr: 'ignore' });
  },
};

for (const [name, connect] of Object.entries(TRANSPORTS))
  for (const mode of ['legacy', 'auto'])
    test(`tools and agents are offered over ${name}, under the policies; versions: ${mode}`, async ({
      startApi,
      ollama,
    }) => {
      const client = new Client({ name: 'test', version: '1' }, { versionNegotiation: { mode } });
      await client.connect(await connect({ startApi, ollama }));
      const call = async (name, args) => {
        const { content, isError } = await client.callTool({ name, arguments: args });
        return [content[0].text, isError];
      };
      expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(['add', 'Clerk']);
      expect(await call('add', { a: 2, b: 3 })).toEqual(['5', false]);
      expect(await call('add', { a: 666, b: 3 })).toEqual([
        expect.stringContaining('small-sums'),
        true,
      ]);

      ollama.reply(callTo('add', { a: 666, b: 1 }), text('I may not.'));
      expect(await call('Clerk', { message: 'Add' })).toEqual(['I may not.', false]);
      expect(ollama.lastResult().error.kind).toBe('denied');
      await client.close();
    });
