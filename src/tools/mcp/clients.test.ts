import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../../simulator/listen';
import { installInMemory } from '../environment';
import { McpClients } from './clients';

test("a call's failure does not name the server's address, which may hold a key", async () => {
  const server = await listen(async () => new Response('No', { status: 500 }));
  onTestFinished(server.close);
  const scope = { signal: new AbortController().signal };
  const { failure } = await new McpClients().call(
    { address: `${server.url}/key-7315` },
    'm',
    installInMemory({ name: 'm' }),
    {},
    scope,
  );
  expect(failure.message).toMatch(/^The MCP server failed/);
  expect(failure.message).not.toContain('key-7315');
});
