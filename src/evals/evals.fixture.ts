import { engine } from '../documents/engine/engine.fixture';
import { sandbox } from '../sandbox/sandbox.fixture';
import { installInMemory } from '../tools/environment';
import { buildLibrary } from '../workbench/library/library';
import { readDataset } from './dataset';
import { listSlots } from './run';
import { planRun, runTrials } from './runner';
import { buildColumns } from './variant';

const DONE = { type: 'done', reason: 'stop', usage: { promptTokens: 10, replyTokens: 2 } };

export const textReply = (text) => [
  { type: 'text', text: typeof text === 'string' ? text : JSON.stringify(text) },
  DONE,
];
export const callReply = (...all) => [
  ...all.map(([name, args = {}]) => ({ type: 'call', call: { name, arguments: args } })),
  DONE,
];
export const failedReply = (failure) => [
  { type: 'failed', failure: { message: 'It broke.', ...failure } },
];

export const countSteps = ({ messages }) =>
  messages.filter(({ role }) => role === 'assistant').length;

/**
 * A runtime with the real sandbox and a scripted model. `answer` takes the request, the model's
 * name and the signal, and returns chunks.
 */
export function createTestRuntime(answer, contents = {}) {
  const requests = [];
  return {
    requests,
    library: buildLibrary((kind) =>
      (contents[kind] ?? []).map((definition, order) => ({
        key: kind + order,
        enabled: true,
        order,
        definition,
      })),
    ),
    environment: { sandbox, secrets: [], blockedAddresses: [] },
    documents: { engine: async () => engine },
    installTool: ({ definition }) => installInMemory(definition),
    ask: async () => ({ choice: 'deny' }),
    audit: async () => {},
    consents: new Set(),
    chooseModel(name = 'pony') {
      if (name.startsWith('openai:')) throw new Error('Not here.');
      return { name, cloud: name.endsWith('cloud'), simulated: true };
    },
    connect: async ({ name }) => ({
      name,
      simulated: true,
      async *reply(request, signal) {
        requests.push({ ...request, model: name });
        yield* await answer(request, name, signal);
      },
    }),
  };
}

export async function runEval(
  runtime,
  source,
  { models = [undefined], variants = [{}], repeats = 1, judge, ...options } = {},
) {
  const read = readDataset(typeof source === 'string' ? source : JSON.stringify(source));
  if (!read.ok) throw new Error(read.message);
  const run = planRun(runtime, read.value, {
    dataset: 'set',
    columns: buildColumns(models, variants),
    repeats,
    judge,
  });
  const trials = [];
  await runTrials(runtime, read.value, run, listSlots(run), {
    concurrency: 1,
    timeoutMs: 60_000,
    signal: new AbortController().signal,
    ...options,
    onTrial: (trial, transcript) => trials.push({ ...trial, transcript }),
  });
  return { run, trials };
}

export const findingValues = ({ findings }) =>
  Object.fromEntries(findings.map(({ name, value }) => [name, value]));
