import { sandbox } from '../sandbox/sandbox.fixture';
import { installInMemory } from '../tools/environment';
import { buildLibrary } from '../workbench/library/library';
import { readDataset } from './dataset';
import { slotsOf } from './run';
import { planRun, runTrials } from './runner';
import { columnsOf } from './variant';

const DONE = { type: 'done', reason: 'stop', usage: { promptTokens: 10, replyTokens: 2 } };

export const says = (text) => [
  { type: 'text', text: typeof text === 'string' ? text : JSON.stringify(text) },
  DONE,
];
export const calls = (...all) => [
  ...all.map(([name, args = {}]) => ({ type: 'call', call: { name, arguments: args } })),
  DONE,
];
export const fails = (failure) => [
  { type: 'failed', failure: { message: 'It broke.', ...failure } },
];

export const stepOf = ({ messages }) => messages.filter(({ role }) => role === 'assistant').length;

/** A venue on the real engine. `answer` is given each request, the model's name and the signal, and gives chunks. */
export function venueOf(answer, contents = {}) {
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

export async function runOn(
  venue,
  source,
  { models = [undefined], variants = [{}], repeats = 1, judge, ...pace } = {},
) {
  const read = readDataset(typeof source === 'string' ? source : JSON.stringify(source));
  if (!read.ok) throw new Error(read.message);
  const run = planRun(venue, read.value, {
    dataset: 'set',
    columns: columnsOf(models, variants),
    repeats,
    judge,
  });
  const trials = [];
  await runTrials(venue, read.value, run, slotsOf(run), {
    concurrency: 1,
    timeoutMs: 60_000,
    signal: new AbortController().signal,
    ...pace,
    onTrial: (trial, transcript) => trials.push({ ...trial, transcript }),
  });
  return { run, trials };
}

export const valuesOf = ({ findings }) =>
  Object.fromEntries(findings.map(({ name, value }) => [name, value]));
