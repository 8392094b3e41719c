import { setMaxListeners } from 'node:events';
import { buildPrompt, collectSetups, newId, Tree, type Settings } from '../agent';
import { computeMetrics, computeTimeline, writeLoadReport } from '../evals/load/report';
import { buildLoadTables, listLoadCaveats } from '../evals/load/tables';
import { checkTargets, isUnacceptable } from '../evals/load/targets';
import { runLoadTest, type LoadPlan, type TurnSample } from '../evals/load/users';
import { countOf } from '../formats/plural';
import { DEMO_PROMPTS } from '../simulator/demo-prompts';
import type { Library } from '../workbench/library/library';
import { recordedLibrary } from '../workbench/library/setup';
import { MemoryChat } from '../workbench/turn/memory-chat';
import {
  CommandError,
  defineCommand,
  parseNumber,
  type Flag,
  type FlagValues,
  type NumberRange,
} from './command';
import { loadBundles } from './inputs';
import {
  formatTable,
  prepareOutputFile,
  printJson,
  printNotice,
  printReport,
  SIMULATED_MODEL_NOTICE,
} from './output';
import { CHAT_FLAGS, readChatFlags, rejectBadInput, RUNTIME_FLAGS, withRuntime } from './runtime';

const PROGRESS_MS = 5000;

const PLAN_FLAGS = {
  users: { placeholder: 'N', help: 'How many users to simulate. Default: 15' },
  'spawn-rate': { placeholder: 'N', help: 'How many users join each second. Default: 2' },
  time: {
    placeholder: 'TIME',
    help: 'How long the test runs, such as 90, 90s, 5m or 1h. Default: 90s',
  },
  turns: {
    placeholder: 'N',
    help: "Turns per conversation. Default: as many as FILE's longest has, or 3",
  },
  pause: { placeholder: 'TIME', help: 'The pause between turns. Default: 1.5s' },
  interrupt: {
    placeholder: 'SHARE',
    help: 'The share of turns to interrupt at their first word, from 0 to 1',
  },
  'first-byte-timeout': {
    placeholder: 'TIME',
    help: 'How long to wait for a reply to begin. Default: 30s',
  },
  'turn-timeout': { placeholder: 'TIME', help: 'How long a turn may take. Default: 2m' },
} as const satisfies Record<string, Flag>;

const SECONDS_PER_UNIT = { s: 1, m: 60, h: 3600 };
const MAX_SECONDS = 86_400;

function readPlan(values: FlagValues<typeof PLAN_FLAGS>, defaultTurns: number): LoadPlan {
  const readNumber = (flag: keyof typeof PLAN_FLAGS, range: NumberRange): number =>
    parseNumber(`--${flag}`, values[flag], range);

  function readSeconds(flag: keyof typeof PLAN_FLAGS, defaultSeconds: number, min = 0.1): number {
    const text = values[flag];
    if (text === undefined) return defaultSeconds;
    const [, amount = '', unit = 's'] = /^(.+?)([smh])?$/.exec(text) ?? [];
    const factor = SECONDS_PER_UNIT[unit as keyof typeof SECONDS_PER_UNIT];
    const range: NumberRange = {
      default: 0,
      min: min / factor,
      max: MAX_SECONDS / factor,
      allowsDecimals: true,
    };
    return factor * parseNumber(`--${flag}`, amount, range);
  }

  return {
    users: readNumber('users', { default: 15, min: 1, max: 10_000 }),
    spawnRate: readNumber('spawn-rate', {
      default: 2,
      min: 0.01,
      max: 10_000,
      allowsDecimals: true,
    }),
    seconds: readSeconds('time', 90),
    turns: readNumber('turns', { default: defaultTurns, min: 1, max: 1000 }),
    pauseSeconds: readSeconds('pause', 1.5, 0),
    interruptions: readNumber('interrupt', { default: 0, min: 0, max: 1, allowsDecimals: true }),
    firstByteTimeoutSeconds: readSeconds('first-byte-timeout', 30),
    turnTimeoutSeconds: readSeconds('turn-timeout', 120),
  };
}

/**
 * Loads the user's messages from each conversation of a file, and the settings and library of the
 * first conversation.
 */
async function loadScripts(
  name: string,
): Promise<{ scripts: string[][]; settings?: Settings; library?: Library }> {
  const conversations = (await loadBundles(name)).flatMap(({ conversations }) => conversations);
  const paths = conversations.map(({ messages, leaf }) =>
    new Tree(messages).pathTo(leaf ?? messages.at(-1)?.id ?? null),
  );
  const scripts = paths
    .map((path) =>
      buildPrompt(path, {}).flatMap(({ role, content }) => (role === 'user' ? content : [])),
    )
    .filter((script) => script.length > 0);
  if (scripts.length === 0) throw new CommandError(2, `${name} holds no conversation.`);
  const setups = collectSetups(paths[0] ?? []);
  return {
    scripts,
    settings: conversations[0]?.settings,
    library: setups.length > 0 ? recordedLibrary(setups) : undefined,
  };
}

export const load = defineCommand({
  operand: '[FILE]',
  summary: 'Simulates many users at once, and reports how the server performed',
  details:
    "The users send the user messages of FILE, an exported chat, and its tools and policies run. Without FILE they send\na scenario's suggestions or the demo's prompts. You must name the server.\nThe exit code is 1 if a result is worse than acceptable.",
  flags: {
    ...PLAN_FLAGS,
    ...CHAT_FLAGS,
    ...RUNTIME_FLAGS,
    host: {
      ...RUNTIME_FLAGS.host,
      help: 'The server. Default: OLLAMA_HOST. Its token or key is read from OLLAMA_TOKEN',
    },
    out: {
      placeholder: 'FILE',
      help: 'Where to write the report for the Evals screen. Default: paddock-load-TIME.json',
    },
    json: { help: 'Print the report as JSON in place of the tables' },
  },
  async run(values, name) {
    if (!(values.host ?? process.env.OLLAMA_HOST))
      throw new CommandError(2, 'Name the server to put under load, with --host or OLLAMA_HOST.');
    const { settings: flagSettings, calls } = readChatFlags(values);
    const file = name === undefined ? undefined : await loadScripts(name);
    const plan = readPlan(
      values,
      file?.scripts.reduce((longest, { length }) => Math.max(longest, length), 1) ?? 3,
    );
    const { agent, scenario } =
      (flagSettings.agent ?? flagSettings.scenario) ? flagSettings : (file?.settings ?? {});
    const settings = {
      ...file?.settings,
      agent,
      scenario,
      model: flagSettings.model,
      system: flagSettings.system ?? file?.settings?.system,
    };
    const startedAt = Date.now();
    const timestamp = new Date(startedAt).toISOString().slice(0, 19).replaceAll(':', '');
    const out = values.out ?? `paddock-load-${timestamp}.json`;
    const saveReport = await prepareOutputFile(out);
    // Every user listens to the same few signals.
    setMaxListeners(0);

    const report = await withRuntime(
      values,
      { namedModels: [flagSettings.model], library: file?.library, skipRetries: true },
      async (runtime, signal) => {
        const chatOptions = { settings, calls };
        const chat = rejectBadInput(() => new MemoryChat(runtime, chatOptions));
        const { name: model, simulated } = chat.model;
        const suggestions = chat.scenario?.suggestions;
        const scripts = file?.scripts ?? [
          suggestions?.length ? suggestions : Object.values(DEMO_PROMPTS),
        ];
        const server = runtime.serverOf?.(model)?.address ?? '';
        if (simulated) printNotice(SIMULATED_MODEL_NOTICE);
        printNotice(
          `${countOf(plan.users, 'user')} on ${model} at ${server}, for ${plan.seconds} s.`,
        );

        const samples: TurnSample[] = [];
        const progress = setInterval(
          () =>
            printNotice(
              `Turns so far: ${samples.length}. Failed: ${samples.filter(({ failure }) => failure).length}.`,
            ),
          PROGRESS_MS,
        );
        await runLoadTest({
          runtime,
          chatOptions,
          scripts,
          plan,
          signal,
          onSample: (sample) => samples.push(sample),
        }).finally(() => clearInterval(progress));
        const metrics = computeMetrics(samples, values.api ?? 'ollama');
        const timeline = computeTimeline(samples, plan);
        return { id: newId(), startedAt, server, model, simulated, plan, metrics, timeline };
      },
    );

    const tables = Object.values(buildLoadTables(report.metrics)).map(formatTable);
    if (values.json) printJson(writeLoadReport(report));
    else
      printReport(
        [
          ...tables,
          ...listLoadCaveats(report.metrics),
          ...(report.simulated ? [SIMULATED_MODEL_NOTICE] : []),
        ].join('\n\n'),
      );
    await saveReport(() => writeLoadReport(report));
    printNotice(`The report is in ${out}. Import it on the Evals screen to see its charts.`);
    const targets = checkTargets(report.metrics);
    if (!report.metrics.some(({ name }) => name === 'turn/all' || name === 'barge/all'))
      throw new CommandError(1, 'No turn finished before the test ended.');
    const missed = targets.filter(isUnacceptable).map(({ title }) => title);
    if (missed.length > 0)
      throw new CommandError(1, `These results are worse than acceptable: ${missed.join('; ')}.`);
  },
});
