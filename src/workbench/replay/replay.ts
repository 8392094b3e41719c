import { endingOf, type Message } from '../../agent/conversation/message';
import { collectSetups, DEFINITION_KINDS } from '../../agent/conversation/setup';
import { Tree } from '../../agent/conversation/tree';
import { applyEvent } from '../../agent/turn/event';
import type { JsonObject } from '../../formats/json';
import { errorMessage, type Result } from '../../formats/result';
import { isRemote, type Policy } from '../../policy/policy';
import { readPolicy } from '../../policy/read';
import { createMemoryBlobStore } from '../../tools/blob-store';
import { installInMemory, type ToolEnvironment } from '../../tools/environment';
import { selectAgents } from '../library/agents';
import { enabledPolicies, enabledTools, type Library, type ToolEntry } from '../library/library';
import { recordedLibrary, recordedSettings } from '../library/setup';
import { takeTurn } from '../turn/start-turn';
import { castOf } from '../turn/step-config';
import { findChangedDefinitions, withChanges, type ReplayChange } from './changes';
import { comparedParts, describeEnding, describeStep } from './compare';
import { createRecordedGuard, createRecordedModel, StepPlayer } from './player';
import type { ReplayReport } from './report';
import { findRecordedTurns, groupIntoSteps, type RecordedTurn } from './steps';
import { findUnverifiedChanges, type ChangedDefinitions } from './unverified-changes';

export interface ReplayOptions extends Pick<ToolEnvironment, 'sandbox' | 'python'> {
  /** The id that policies see as `metadata.session_id`. */
  conversation: string;
  changes?: readonly ReplayChange[];
  /** For what a changed agent names. */
  library?: Library;
  signal: AbortSignal;
}

/**
 * Runs the turns of a branch again, up to the first difference. Each starts from the recorded
 * history. Nothing is sent, asked or stored.
 */
export async function replay(
  path: readonly Message[],
  order: ReplayOptions,
): Promise<Result<ReplayReport>> {
  const report: ReplayReport = { verdict: 'same', steps: [], doubts: [], unrecorded: 0 };
  try {
    for (const turn of findRecordedTurns(path)) {
      await replayTurn(turn, order, report);
      if (order.signal.aborted) return { ok: false, message: 'The replay was stopped.' };
      if (report.difference) return { ok: true, value: { ...report, verdict: 'different' } };
    }
  } catch (error) {
    return { ok: false, message: errorMessage(error) };
  }
  if (report.steps.length === 0)
    return { ok: false, message: 'The conversation has no recorded step to replay.' };
  const unrecorded = path.filter(({ role }) => role === 'assistant').length - report.steps.length;
  return {
    ok: true,
    value: { ...report, unrecorded, verdict: report.doubts.length > 0 ? 'unknown' : 'same' },
  };
}

async function replayTurn(
  turn: RecordedTurn,
  order: ReplayOptions,
  report: ReplayReport,
): Promise<void> {
  const recorded = recordedLibrary(collectSetups([...turn.history, turn.first]));
  const library = withChanges(recorded, order.changes ?? [], order.library);
  const policies = library.policies.map(({ definition }) => definition);
  for (const policy of policies) {
    const read = readPolicy(policy as unknown as JsonObject);
    if (!read.ok) throw new Error(`The recorded policy ${policy.id} is not valid: ${read.message}`);
  }
  const beyond = {
    remote: new Set(
      [...recorded.policies.map(({ definition }) => definition), ...policies]
        .filter(isRemote)
        .map(({ id }) => id),
    ),
    unrunnable: new Set(
      library.tools.flatMap(({ definition: { name, language } }) =>
        language === 'python' && !order.python ? name : [],
      ),
    ),
  };
  const whole = [
    ...turn.history,
    ...turn.steps.flatMap(({ reply, results }) => [reply, ...results]),
  ];
  const players = turn.steps.map((step) => new StepPlayer(step, whole, beyond));
  const work = await play(turn, library, players, order);

  const altered = Object.fromEntries(
    DEFINITION_KINDS.map((kind) => [kind, findChangedDefinitions(recorded, library, kind)]),
  ) as ChangedDefinitions;
  const again = groupIntoSteps(work);
  for (const [index, player] of players.entries()) {
    const [before, now] = [player.step, again[index]];
    const place = { turn: turn.number, step: index + 1 };
    const isSealed = (call: number): boolean => !!player.results[call]?.sealed;
    const isLast = index === players.length - 1;
    const was = [
      ...comparedParts(before, player),
      describeEnding(isLast ? turn.ending : undefined),
    ];
    const is = now
      ? [
          ...comparedParts(now, player),
          describeEnding(
            !isLast || turn.ending ? endingOf(now.results.at(-1) ?? now.reply) : undefined,
          ),
        ]
      : [];
    const asItWent = now
      ? {
          ...now,
          results: now.results.map(
            (result, call) => (isSealed(call) && before.results[call]) || result,
          ),
        }
      : before;
    report.steps.push({
      ...place,
      ...describeStep(asItWent, isSealed),
      after: before.reply.parent,
    });
    report.doubts = [...new Set([...report.doubts, ...findUnverifiedChanges(player, altered)])];
    const at = was.findIndex(([, text], fact) => text !== is[fact]?.[1]);
    const [what, text] = was[at] ?? [];
    if (what === undefined || text === undefined) continue;
    report.difference = { ...place, what, recorded: text, replayed: is[at]?.[1] ?? '' };
    return;
  }
}

/** Gives the messages that the turn makes. It ends where the recording does. */
async function play(
  { history, first }: RecordedTurn,
  library: Library,
  players: StepPlayer[],
  { sandbox, python, conversation, signal }: ReplayOptions,
): Promise<Message[]> {
  let [player] = players;
  if (!player) return [];
  const current = (): StepPlayer => player as StepPlayer;
  const settings = recordedSettings(collectSetups([...history, first]));
  const model = createRecordedModel(first.model ?? '', !!first.simulated, current);
  const install = (entries: ToolEntry[]): ReturnType<typeof installInMemory>[] =>
    entries.map(({ definition }) => installInMemory(definition));
  const local = (policies: readonly Policy[]): Policy[] =>
    policies.filter((policy) => !isRemote(policy));

  const lineup = selectAgents(library, {
    settings,
    cast: [...library.agents, ...library.scenarios].map(({ key }) => key),
  });
  if (lineup?.ok === false) throw new Error('The recording lacks its agents.');
  const info = { name: model.name, simulated: model.simulated, cloud: false };
  const cast =
    lineup &&
    (await castOf(library, {}, lineup.value, (_agent, tools) =>
      Promise.resolve({ model, info, tools: install(tools) }),
    ));
  for (const member of cast?.members ?? []) member.policies = local(member.policies);

  const events = takeTurn(
    {
      environment: {
        sandbox,
        python,
        files: createMemoryBlobStore(),
        secrets: [],
        blockedAddresses: [],
      },
      tools: install(enabledTools(library, {})),
      policies: local(enabledPolicies(library, {}).map(({ definition }) => definition)),
      past: {
        now: () => current().step.reply.createdAt ?? 0,
        guard: (live) => createRecordedGuard(live, current),
      },
      ask: (question) => Promise.resolve(current().answer(question)),
      audit: () => Promise.resolve(),
      ...{ conversation, signal, consents: new Set(), waivers: new Set() },
    },
    { history, model, settings, cast, recorded: (position) => current().results[position] },
  );
  const work = new Tree();
  let steps = 0;
  for await (const event of events) {
    if (event.type === 'step-start' && !(player = players[steps++])) break;
    work.put(applyEvent(work.get(event.id), event));
  }
  return work.all();
}
