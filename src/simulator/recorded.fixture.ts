import chat from './recorded/chat.json';
import cors from './recorded/cors.json';
import errors from './recorded/errors.json';
import models from './recorded/models.json';
import openai from './recorded/openai.json';

/** Every recorded exchange, named by its title and its server. */
export const RECORDED = [...chat, ...errors, ...models, ...cors].map((exchange) => ({
  ...exchange,
  version: exchange.server.replace('Ollama ', ''),
  name: `${exchange.title} (${exchange.server})`,
}));

export const parseLines = (body) =>
  body
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** The recorded exchanges that use OpenAI's API, with Ollama and with llama.cpp. */
export const RECORDED_V1 = openai.map((exchange) => ({
  ...exchange,
  name: `${exchange.title} (${exchange.server})`,
}));

export const parseEvents = (body) =>
  [...body.matchAll(/^data: (\{.*)$/gm)].map(([, data]) => JSON.parse(data));
