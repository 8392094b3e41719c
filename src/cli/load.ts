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
import { CommandError, defineCommand, parseNumber, type Flag, type FlagValues } from './command';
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
  users: { placeholder: 'N', help: 'Usually 15' },
  'spawn-rate': { placeholder: 'N', help: 'Users that join each second. Usually 2' },
  time: { placeholder: 'TIME', help: 'Such as 90, 90s, 5m or 1h. Usually 90s' },
  turns: {
    placeholder: 'N',
    help: "Turns of a conversation. Usually as many as FILE's longest has, or 3",
  },
  pause: { placeholder: 'TIME', help: 'Between turns. Usually 1.5s' },
  interrupt: {
    placeholder: 'SHARE',
    help: 'The share of turns to interrupt at their first word, from 0 to 1',
  },
  'first-byte-timeout': { placeholder: 'TIME', help: 'Usually 30s' },
  'turn-timeout': { placeholder: 'TIME', help: 'Usually 2m' },
} as const satisfies Record<string, Flag>;

function planFrom(values: FlagValues<typeof PLAN_FLAGS>, turns: number): LoadPlan {
  const number = (
    flag: keyof typeof PLAN_FLAGS,
    usual: number,
    least: number,
    most: number,
    allowsDecimals?: true,
  ): number =>
    parseNumber(`--${flag}`, values[flag], {
      default: usual,
      min: least,
      max: most,
      allowsDecimals,
    });
  function seconds(flag: keyof typeof PLAN_FLAGS, usual: number, least = 0.1): number {
    const [, amount, unit = 's'] = /^(.+?)([smh])?$/.exec(values[flag] ?? `${usual}`) ?? [];
    const factor = { s: 1, m: 60, h: 3600 }[unit as 's' | 'm' | 'h'];
    return (
      factor *
      parseNumber(`--${flag}`, amount ?? '', {
        default: usual,
        min: least / factor,
        max: 86_400 / factor,
        allowsDecimals: true,
      })
    );
  }
  return {
    users: number('users', 15, 1, 10_000),
    spawnRate: number('spawn-rate', 2, 0.01, 10_000, true),
    seconds: seconds('time', 90),
    turns: number('turns', turns, 1, 1000),
    pauseSeconds: seconds('pause', 1.5, 0),
    interruptions: number('interrupt', 0, 0, 1, true),
    firstByteTimeoutSeconds: seconds('first-byte-timeout', 30),
    turnTimeoutSeconds: seconds('turn-timeout', 120),
  };
}

/** What the user said in each conversation of a file, and what the first ran with. */
async function scriptsAt(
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
  summary: 'Plays many users at once against a server, and reports how it held up',
  details:
    "Users say what the user said in FILE, an exported chat, and its tools and policies run. Without FILE they say a\nscenario's suggestions, or the demo's. The server must be named. It exits with 1 if a result is less than acceptable.",
  flags: {
    ...PLAN_FLAGS,
    ...CHAT_FLAGS,
    ...RUNTIME_FLAGS,
    host: {
      ...RUNTIME_FLAGS.host,
      help: 'The server. Else OLLAMA_HOST. OLLAMA_TOKEN is its token or key',
    },
    out: {
      value: 'FILE',
      help: 'The report, for the Evals screen. Usually paddock-load-TIME.json',
    },
    json: { help: 'Print that report in place of the tables' },
  },
  async run(values, name) {
    if (!(values.host ?? process.env.OLLAMA_HOST))
      throw new CommandError(2, 'Name the server to put under load, with --host or OLLAMA_HOST.');
    const { settings: flags, calls } = readChatFlags(values);
    const file = name === undefined ? undefined : await scriptsAt(name);
    const plan = planFrom(
      values,
      file?.scripts.reduce((most, { length }) => Math.max(most, length), 1) ?? 3,
    );
    const { agent, scenario } = (flags.agent ?? flags.scenario) ? flags : (file?.settings ?? {});
    const settings = {
      ...file?.settings,
      agent,
      scenario,
      model: flags.model,
      system: flags.system ?? file?.settings?.system,
    };
    const startedAt = Date.now();
    const {
      out = `paddock-load-${new Date(startedAt).toISOString().slice(0, 19).replaceAll(':', '')}.json`,
    } = values;
    const write = await prepareOutputFile(out);
    // Every user listens to the same few signals.
    setMaxListeners(0);

    const report = await withRuntime(
      values,
      { namedModels: [flags.model], library: file?.library, skipRetries: true },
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
        const [metrics, timeline] = [
          computeMetrics(samples, values.api ?? 'ollama'),
          computeTimeline(samples, plan),
        ];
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
    await write(() => writeLoadReport(report));
    printNotice(`The report is in ${out}. Import it on the Evals screen to see it drawn.`);
    const standings = checkTargets(report.metrics);
    if (!report.metrics.some(({ name }) => name === 'turn/all' || name === 'barge/all'))
      throw new CommandError(1, 'No turn came to an end.');
    const fallen = standings.filter(isUnacceptable).map(({ title }) => title);
    if (fallen.length > 0) throw new CommandError(1, `Less than acceptable: ${fallen.join('; ')}.`);
  },
});
