import { Ollama } from 'ollama';
import OpenAI from 'openai';
import { saved, serving } from './command';
import { test as base } from './test';

export const TOKEN = 'token-for-tests';

export const ADD = {
  name: 'add',
  description: 'Add two numbers',
  parameters: { type: 'object' },
  source: 'export default ({ a, b }) => a + b',
};

export const CLERK = { name: 'Clerk', prompt: 'You are a clerk.', tools: ['add'] };

/** A client's own tool, as both APIs write it. */
export const WEIGH = {
  type: 'function',
  function: {
    name: 'weigh',
    description: 'Weigh an animal',
    parameters: { type: 'object', properties: { tag: { type: 'integer' } }, required: ['tag'] },
  },
};

export const ask = (content, rest = {}) => ({
  model: 'Clerk',
  messages: [{ role: 'user', content }],
  ...rest,
});

export const test = base.extend({
  /** Starts `paddock api` with the clerk and some more contents, and gives real clients for it. */
  async startApi({ ollama }, use) {
    const started = [];
    await use(async (contents = {}, flags = [], env = {}) => {
      const file = await saved(`shop${started.length}.json`, {
        tools: [ADD],
        agents: [CLERK],
        ...contents,
      });
      const args = ['api', '--port', '0', '--host', ollama.url, '--with', file, ...flags];
      const server = await serving(args, undefined, { PADDOCK_TOKEN: TOKEN, ...env });
      started.push(server);
      const headers = { authorization: `Bearer ${TOKEN}` };
      return {
        ...server,
        headers,
        completions: new OpenAI({ baseURL: `${server.url}/v1`, apiKey: TOKEN, maxRetries: 0 }).chat
          .completions,
        client: new Ollama({ host: server.url, headers }),
        post: (path, body, init) =>
          fetch(server.url + path, {
            method: 'POST',
            headers,
            body: typeof body === 'string' ? body : JSON.stringify(body),
            ...init,
          }),
      };
    });
    await Promise.all(started.map(({ stop }) => stop()));
  },
});
