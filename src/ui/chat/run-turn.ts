import { endingOf } from '../../agent/conversation/message';
import type { TurnEvent } from '../../agent/turn/event';
import type { Model } from '../../agent/turn/model';
import type { ModelInfo } from '../../models/catalog';
import type { Agent } from '../../scenarios/scenario';
import { writeFiles } from '../../tools/folder';
import { enabledTools, type ToolEntry } from '../../workbench/library/library';
import { recordSetup } from '../../workbench/library/setup';
import { callModeOf, contextWindow, fitToModel } from '../../workbench/turn/model-choice';
import { takeTurn, type TurnRequest } from '../../workbench/turn/start-turn';
import { castOf, type Member } from '../../workbench/turn/step-config';
import type { Services } from '../app';
import { benchFor, install } from '../tools/bench';
import { announcementOf } from '../transcript/endings';
import type { Session } from './session.svelte';

export interface Order {
  /** The id of the message to go on from. */
  from: string | null;
  signal: AbortSignal;
  runWrittenCalls?: 'once';
}

/** Runs a turn in a chat, with the library as it is now. The caller holds the chat's lock. */
export async function runTurnIn(
  services: Services,
  session: Session,
  { from, signal, runWrittenCalls }: Order,
): Promise<void> {
  const { connection, library, preferences, notices } = services;
  const { journal, folder, questions, casting } = session;
  const { lineup } = casting;
  const info = modelOf(session, undefined);
  await journal.closeOrphans();
  await settle(services, session, info);

  const { chat } = journal;
  const path = journal.tree.pathTo(from);
  const asking = { history: path, tools: enabledTools(library, chat), settings: chat.settings };
  // With agents, each step is fitted to its own model.
  const { history, tools, settings } = lineup ? asking : fitToModel(info, asking);
  const waivers = {
    has: (key: string) => !!journal.chat.waivers?.includes(key),
    add: (key: string) => journal.update({ waivers: [...(journal.chat.waivers ?? []), key] }),
  };
  const bench = await benchFor(services, {
    chat,
    tools,
    files: folder,
    ask: questions.ask,
    waivers,
    signal,
  });
  const recording = (await services.telemetry()).record(session, bench, history);
  const connect = (model: ModelInfo): Promise<Model> => connection.connect(model, recording?.watch);

  async function equip(
    agent: Agent,
    own: ToolEntry[],
  ): Promise<Omit<Member, 'agent' | 'policies'>> {
    const info = modelOf(session, agent);
    return {
      info,
      model: await connect(info),
      tools: own.map((entry) => install(services, entry)),
      usualWindow: connection.usualWindowOf(info),
    };
  }

  const request: TurnRequest = {
    ...{ history, settings, model: await connect(info) },
    setup: recordSetup(library, chat, lineup, path),
    cast: lineup && (await castOf(library, chat, lineup, equip)),
    window: contextWindow(info, settings, connection.usualWindowOf(info)),
    runWrittenCalls: casting.models.every(
      (model) => callModeOf(model, preferences.models) === 'text',
    )
      ? 'always'
      : runWrittenCalls,
  };
  const listener = session.dialogue?.follow();
  function observe(event: TurnEvent): void {
    recording?.observe(event);
    listener?.hear(event);
  }
  function halt(): void {
    void session.stop();
    session.refusal =
      'The turn was stopped before its tool ran, because the call could not be saved.';
  }
  const last = await journal.record(takeTurn({ ...bench, observe }, request), halt).finally(() => {
    // A spoken turn's trace goes on until it has been spoken.
    void Promise.resolve(listener?.end()).then((speech) => recording?.keep(speech));
  });

  const ending = endingOf(last);
  if (last && ending) notices.announce(announcementOf(last, ending));
  if (ending?.kind === 'failed' && ending.failure.kind === 'unreachable')
    void Promise.all([connection.check(), connection.named.check()]);
  else if (
    ending?.kind === 'answered' &&
    (settings.options?.num_ctx ?? casting.active?.definition.options?.num_ctx) === undefined
  )
    void connection.learnWindow(session.model ?? info);
}

function modelOf({ casting, model }: Session, agent: Agent | undefined): ModelInfo {
  const found = casting.modelOf(agent) ?? model;
  if (!found) throw new Error('There is no model to answer.');
  return found;
}

/** From its first turn a chat keeps its model, its tools and its agents, whatever is chosen for later chats. */
async function settle(
  { library }: Services,
  { journal, folder, casting }: Session,
  { name }: ModelInfo,
): Promise<void> {
  const { chat } = journal;
  const { scenario, agents = [] } = casting.lineup ?? {};
  const samples = Object.entries(scenario?.definition.sample_files ?? {});
  if (!chat.cast && samples.length > 0 && (await folder.all()).size === 0)
    await writeFiles(folder, new Map(samples.map(([name, text]) => [name, new Blob([text])])));
  await journal.update({
    tools: enabledTools(library, chat).map(({ key }) => key),
    settings: { ...chat.settings, model: name },
    ...(agents.length > 0 && { cast: [scenario ?? [], ...agents].flat().map(({ key }) => key) }),
  });
}
