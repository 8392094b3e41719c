import { readWebAddress } from '../formats/web-address';
import { defineCommand, parseNumber, unwrapInput } from './command';
import { readPort } from './port';
import { CHAT_FLAGS, readCallMode, RUNTIME_FLAGS } from './runtime';

const DEFAULT_PORT = 5748;

const LIMITS = {
  concurrency: { default: 128, min: 1, max: 10_000 },
  queue: { default: 128, min: 0, max: 100_000 },
  'max-request-mb': { default: 32, min: 0.001, max: 500, allowsDecimals: true },
  grace: { default: 3, min: 0, max: 3600, allowsDecimals: true },
} as const;

const FLAGS = {
  port: { placeholder: 'N', help: `The port, or 0 for any free one. Default: ${DEFAULT_PORT}` },
  model: {
    ...CHAT_FLAGS.model,
    help: "The model for every agent. Default: each agent's own, or the first local model that can use tools",
  },
  system: CHAT_FLAGS.system,
  calls: {
    ...CHAT_FLAGS.calls,
    help: CHAT_FLAGS.calls.help.replace(/native$/, 'auto, and native for a simulated model'),
  },
  ...RUNTIME_FLAGS,
  stdio: { help: 'Be an MCP server on standard input and output, and open no port' },
  concurrency: {
    placeholder: 'N',
    help: `Requests that run at once. Default: ${LIMITS.concurrency.default}`,
  },
  queue: {
    placeholder: 'N',
    help: `Requests that may wait. Any more get 429. Default: ${LIMITS.queue.default}`,
  },
  'max-request-mb': {
    placeholder: 'N',
    help: `A larger request gets 413. Default: ${LIMITS['max-request-mb'].default}`,
  },
  grace: {
    placeholder: 'SECONDS',
    help: `How long running turns may go on after a signal to stop. Default: ${LIMITS.grace.default}`,
  },
  listen: { placeholder: 'ADDRESS', help: 'The address to listen on. Default: 127.0.0.1' },
  'allow-host': {
    placeholder: 'NAME',
    multiple: true,
    help: 'Accept this name in the Host header',
  },
  'allow-origin': {
    placeholder: 'URL',
    multiple: true,
    help: 'Accept requests from pages of this origin',
  },
  keep: { placeholder: 'FOLDER', help: 'Keep each turn there, as a Paddock file' },
  otlp: {
    placeholder: 'URL',
    help: 'Send the traces, without content, to an OpenTelemetry collector',
  },
} as const;

export const api = defineCommand({
  summary: "Serves each agent and scenario as a model, with OpenAI's API, Ollama's and MCP",
  details:
    'It prints its address. The token is taken from PADDOCK_TOKEN, or made up and printed on the next line.\nIf there is no agent, the model is called default. Approvals are denied unless a flag allows them.',
  flags: FLAGS,
  async run(values) {
    const readLimit = (name: keyof typeof LIMITS): number =>
      parseNumber(`--${name}`, values[name], LIMITS[name]);
    const readOrigin = (url: string): string =>
      new URL(unwrapInput(readWebAddress(url), '--allow-origin')).origin;
    if (values.otlp !== undefined) unwrapInput(readWebAddress(values.otlp), '--otlp');
    const options = {
      address: values.listen ?? '127.0.0.1',
      port: values.port === undefined ? DEFAULT_PORT : readPort(values.port),
      hosts: values['allow-host'],
      origins: values['allow-origin']?.map(readOrigin),
      concurrency: readLimit('concurrency'),
      queue: readLimit('queue'),
      maxBytes: readLimit('max-request-mb') * 1e6,
      graceMs: readLimit('grace') * 1000,
    };
    const calls = values.calls === undefined ? 'default' : readCallMode(values.calls);
    await (await import('./api-service')).runApi(values, calls, options);
  },
});
