import {
  applyEvent,
  collectSetups,
  DEFINITION_KINDS,
  endingOf,
  Tree,
  type Ending,
  type Message,
} from '../../agent';
import type { JsonObject } from '../../formats/json';
import { errorMessage, type Result } from '../../formats/result';
import { isRemote } from '../../policy/policy';
import { readPolicy } from '../../policy/read';
import { createMemoryBlobStore } from '../../tools/blob-store';
import type { ToolEnvironment } from '../../tools/environment';
import { selectAgents } from '../library/agents';
import type { Library } from '../library/library';
import { recordedLibrary, recordedSettings } from '../library/setup';
import { openChatInMemory } from '../turn/memory-chat';
import { startTurn } from '../turn/start-turn';
import { findChangedDefinitions, withChanges, type ReplayChange } from './changes';
import { comparedParts, describeEnding, describeStep, findDifference } from './compare';
import { createRecordedModel, StepPlayer, type Unreplayable } from './player';
import { createReplayRuntime } from './replay-runtime';
import type { ReplayReport } from './report';
import { findRecordedTurns, groupIntoSteps, type RecordedStep, type RecordedTurn } from './steps';
import { findUnverifiedChanges, type ChangedDefinitions } from './unverified-changes';

export interface ReplayOptions extends Pick<ToolEnvironment, 'sandbox' | 'python'> {
  /** The id that policies see as `metadata.session_id`. */
  conversation: string;
  changes?: readonly ReplayChange[];
  /** Supplies the tools and policies that an edited agent names, if the recording lacks them. */
  library?: Library;
  signal: AbortSignal;
}

/**
 * Runs the turns of a branch again, up to the first difference. Each turn starts from its recorded
 * history. Nothing is sent, asked or stored.
 */
export async function replay(
  branch: readonly Message[],
  options: ReplayOptions,
): Promise<Result<ReplayReport>> {
  const report: ReplayReport = { verdict: 'same', steps: [], doubts: [], unrecorded: 0 };
  try {
    for (const turn of findRecordedTurns(branch)) {
      await replayTurn(turn, options, report);
      if (options.signal.aborted) return { ok: false, message: 'The replay was stopped.' };
      if (report.difference) return { ok: true, value: { ...report, verdict: 'different' } };
    }
  } catch (error) {
    return { ok: false, message: errorMessage(error) };
  }
  if (report.steps.length === 0)
    return { ok: false, message: 'The conversation has no recorded step to replay.' };
  const unrecorded =
    branch.filter((message) => message.role === 'assistant' && !message.summary).length -
    report.steps.length;
  return {
    ok: true,
    value: { ...report, unrecorded, verdict: report.doubts.length > 0 ? 'unknown' : 'same' },
  };
}

/** Replays one turn, and adds its steps to the report, up to and including the first step that differs. */
async function replayTurn(
  turn: RecordedTurn,
  options: ReplayOptions,
  report: ReplayReport,
): Promise<void> {
  const recorded = recordedLibrary(collectSetups([...turn.history, turn.first]));
  const library = withChanges(recorded, options.changes ?? [], options.library);
  assertValidPolicies(library);
  const changed = Object.fromEntries(
    DEFINITION_KINDS.map((kind) => [kind, findChangedDefinitions(recorded, library, kind)]),
  ) as ChangedDefinitions;

  const unreplayable = findUnreplayable(recorded, library, options);
  const branch = [
    ...turn.history,
    ...turn.steps.flatMap(({ reply, results }) => [reply, ...results]),
  ];
  const players = turn.steps.map((step) => new StepPlayer(step, branch, unreplayable));
  const replayedSteps = groupIntoSteps(await runRecordedTurn(turn, library, players, options));

  for (const [index, player] of players.entries()) {
    const replayed = replayedSteps[index];
    const position = { turn: turn.number, step: index + 1 };
    report.steps.push({
      ...position,
      ...describeStep(withSealedResults(replayed, player), (call) => player.isSealed(call)),
      after: player.step.reply.parent,
    });
    report.doubts = [...new Set([...report.doubts, ...findUnverifiedChanges(player, changed)])];

    const isLast = index === players.length - 1;
    const recordedEnding = isLast ? turn.ending : undefined;
    // If the recorded turn was cut short after this step, there is no ending to compare with.
    const replayedEnding = isLast && !turn.ending ? undefined : endingOfStep(replayed);
    const difference = findDifference(
      [...comparedParts(player.step, player), describeEnding(recordedEnding)],
      replayed ? [...comparedParts(replayed, player), describeEnding(replayedEnding)] : [],
    );
    if (difference) {
      report.difference = { ...position, ...difference };
      return;
    }
  }
}

function assertValidPolicies({ policies }: Library): void {
  for (const { definition: policy } of policies) {
    const read = readPolicy(policy as unknown as JsonObject);
    if (!read.ok) throw new Error(`The recorded policy ${policy.id} is not valid: ${read.message}`);
  }
}

function findUnreplayable(
  recorded: Library,
  changed: Library,
  { python }: ReplayOptions,
): Unreplayable {
  const policies = [...recorded.policies, ...changed.policies].map(({ definition }) => definition);
  const tools = changed.tools.map(({ definition }) => definition);
  return {
    remote: new Set(policies.filter(isRemote).map(({ id }) => id)),
    unrunnable: new Set(
      tools.filter(({ language }) => language === 'python' && !python).map(({ name }) => name),
    ),
  };
}

function endingOfStep(step: RecordedStep | undefined): Ending | undefined {
  return step && endingOf(step.results.at(-1) ?? step.reply);
}

/** The step to report: the replayed one, with the recorded message for each call that was not run again. */
function withSealedResults(replayed: RecordedStep | undefined, player: StepPlayer): RecordedStep {
  if (!replayed) return player.step;
  const results = replayed.results.map(
    (result, call) => (player.isSealed(call) && player.step.results[call]) || result,
  );
  return { ...replayed, results };
}

/** Runs the turn with one player for each step, and returns the new messages. The turn is ended where the recording ends. */
async function runRecordedTurn(
  { history, first }: RecordedTurn,
  library: Library,
  players: StepPlayer[],
  { sandbox, python, conversation: chatId, signal }: ReplayOptions,
): Promise<Message[]> {
  const [firstPlayer] = players;
  if (!firstPlayer) return [];
  let player = firstPlayer;
  const currentPlayer = (): StepPlayer => player;
  const model = createRecordedModel(first.model ?? '', !!first.simulated, currentPlayer);
  const replies = players.map(({ step }) => step.reply);
  const runtime = createReplayRuntime({
    sandbox,
    python,
    library,
    chatId,
    model,
    replies,
    currentPlayer,
  });
  const chat = {
    id: chatId,
    // A summary that the turn made is already in its recorded history.
    settings: { ...recordedSettings(collectSetups([...history, first])), autoCompact: false },
    cast: [...library.agents, ...library.scenarios].map(({ key }) => key),
  };
  if (selectAgents(library, chat)?.ok === false) throw new Error('The recording lacks its agents.');

  const files = createMemoryBlobStore();
  const { events } = await startTurn(runtime, openChatInMemory(chat), {
    history,
    importedThrough: first.setup?.importedThrough,
    files,
    signal,
  });
  const messages = new Tree();
  let stepsStarted = 0;
  for await (const event of events) {
    if (event.type === 'step-start') {
      const next = players[stepsStarted++];
      if (!next) break;
      player = next;
    }
    messages.put(applyEvent(messages.get(event.id), event));
  }
  return messages.all();
}
