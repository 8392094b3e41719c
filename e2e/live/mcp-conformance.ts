// The client that MCP's conformance suite drives. It uses Paddock's own connection, and plays the user:
// it follows each sign-in link, and accepts each form as it stands. See docs/mcp.md.
import { McpConnection } from '../../src/tools/mcp/connection';
import { createHttpEndpoint } from '../../src/tools/mcp/http';
import { buildSampleArguments } from '../../src/tools/parameters';

const MAX_SIGN_INS = 3;
const { client_id: clientId, client_secret: clientSecret } = JSON.parse(
  process.env.MCP_CONFORMANCE_CONTEXT ?? '{}',
);

let status;
const endpoint = createHttpEndpoint(
  { address: process.argv.at(-1), clientId, clientSecret },
  { redirectUrl: 'http://127.0.0.1:5747/' },
);
const session = new McpConnection(endpoint, { onStatus: (changed) => (status = changed) });

let signIns = 0;
async function withSignIn(request) {
  let result = await request();
  while (status.state === 'needs-sign-in' && signIns++ < MAX_SIGN_INS) {
    const { headers } = await fetch(status.signInUrl, { redirect: 'manual' });
    await session.finishSignIn(new URL(headers.get('location')).search);
    if (status.state === 'connected') result = await request();
  }
  if (!result.ok) console.error(result.message);
  return result;
}

const listed = await withSignIn(() => session.listTools());
const hooks = {
  signal: new AbortController().signal,
  onProgress: () => undefined,
  elicit: async () => ({}),
};
for (const { remoteName: name, tool } of listed.value ?? [])
  await withSignIn(() =>
    session.callTool(
      { name, arguments: buildSampleArguments(tool.parameters, 'all'), timeoutMs: 20_000 },
      hooks,
    ),
  );
await session.close();
