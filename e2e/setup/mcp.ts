import { createHash } from 'node:crypto';
import path from 'node:path';
import { createMcpHandler, fromJsonSchema, McpServer } from '@modelcontextprotocol/server';
import { test as base } from './test';
import { App } from './app';
import { serving } from './command';

const program = (name, ...args) => ({
  command: process.execPath,
  args: [path.resolve(`node_modules/@modelcontextprotocol/${name}/dist/index.js`), ...args],
});

/** Entries for the official servers, over stdio. */
export const filesystemServer = (folder) => program('server-filesystem', folder);
export const everythingServer = () => program('server-everything', 'stdio');

export const test = base.extend({
  /** Starts `paddock serve` with some flags, and opens the address that it prints. */
  async serve({ page, ollama }, use) {
    const started = [];
    await use(async (flags, env) => {
      const command = await serving(['serve', '--port', '0', ...flags], undefined, env);
      started.push(command);
      const { origin, hash } = new URL(command.url);
      return { ...command, app: await new App(page, ollama.url, `${origin}/`).open({}, hash) };
    });
    await Promise.all(started.map(({ stop }) => stop()));
  },
});

/** Serves one tool with the official SDK. `state` can be changed while it runs. */
export function serveMcp(site) {
  const state = { description: 'Weigh an animal', calls: [] };
  const handler = createMcpHandler(() => {
    const server = new McpServer({ name: 'scales', version: '1' });
    const inputSchema = fromJsonSchema({
      type: 'object',
      properties: { tag: { type: 'integer' } },
      required: ['tag'],
    });
    server.registerTool('weigh', { description: state.description, inputSchema }, ({ tag }) => {
      state.calls.push(tag);
      return {
        content: [{ type: 'text', text: tag ? `${tag} weighs 500 kg` : 'No such tag' }],
        isError: !tag,
      };
    });
    return server;
  });
  site.answer = (request) => handler.fetch(request);
  return state;
}

/** Serves one tool that takes any arguments, and gives the text that `run` returns. */
export function serveMcpTool(site, name, run) {
  const handler = createMcpHandler(() => {
    const server = new McpServer({ name, version: '1' });
    server.registerTool(
      name,
      { inputSchema: fromJsonSchema({ type: 'object' }) },
      async (args) => ({
        content: [{ type: 'text', text: await run(args) }],
      }),
    );
    return server;
  });
  site.answer = (request) => handler.fetch(request);
}

/** Makes `site` demand a token, and `authority` its OAuth server, which signs in whoever comes. */
export function requireSignIn(site, authority, { issuerInReturn = authority.url } = {}) {
  const serve = site.answer;
  const resource = `${site.url}/mcp`;
  const metadataUrl = `${site.url}/.well-known/oauth-protected-resource`;
  const ACCESS_TOKEN = 'access-7315-7315';
  let asked;

  site.answer = (request) => {
    if (request.url.startsWith(metadataUrl))
      return Response.json({ resource, authorization_servers: [authority.url] });
    if (request.headers.get('authorization') === `Bearer ${ACCESS_TOKEN}`) return serve(request);
    return new Response(null, {
      status: 401,
      headers: { 'www-authenticate': `Bearer resource_metadata="${metadataUrl}"` },
    });
  };

  const routes = {
    '/.well-known/oauth-authorization-server': () =>
      Response.json({
        issuer: authority.url,
        authorization_endpoint: `${authority.url}/authorize`,
        token_endpoint: `${authority.url}/token`,
        registration_endpoint: `${authority.url}/register`,
        response_types_supported: ['code'],
        code_challenge_methods_supported: ['S256'],
        authorization_response_iss_parameter_supported: true,
      }),
    '/register': async (request) =>
      Response.json({ ...(await request.json()), client_id: 'client' }, { status: 201 }),
    '/authorize'(request) {
      asked = new URL(request.url).searchParams;
      const query = new URLSearchParams({
        code: 'code',
        state: asked.get('state'),
        iss: issuerInReturn,
      });
      return Response.redirect(`${asked.get('redirect_uri')}?${query}`, 302);
    },
    async '/token'(request) {
      const form = new URLSearchParams(await request.text());
      const challenge = createHash('sha256').update(form.get('code_verifier')).digest('base64url');
      return challenge === asked.get('code_challenge') && form.get('resource') === resource
        ? Response.json({ access_token: ACCESS_TOKEN, token_type: 'Bearer' })
        : Response.json({ error: 'invalid_grant' }, { status: 400 });
    },
  };
  authority.answer = (request) =>
    routes[new URL(request.url).pathname]?.(request) ?? new Response(null, { status: 404 });
  return ACCESS_TOKEN;
}
