import { endingOf } from '../../agent/message';
import type { Result } from '../../agent/result';
import type { ModelInfo } from '../../models/catalog';
import type { Journal } from '../../store/journal';
import { toolsOn } from '../../workbench/library';
import { fitToModel, needsConsent, windowOf } from '../../workbench/model-choice';
import type { Services } from '../app';
import { DEMO } from '../connection/connection.svelte';
import { announcementOf } from '../transcript/endings';
import type { Session } from './session.svelte';

/** The model for a chat, once its server has answered, or why there is none to ask. */
export async function readyModel(
  { connection, library, preferences }: Services,
  journal: Journal,
): Promise<Result<ModelInfo>> {
  const chosen = (): ModelInfo | undefined => connection.modelFor(journal.chat.settings.model);
  await library.ready;
  const connected = chosen() === DEMO || (await connection.ready());
  const model = chosen();
  if (!model || (!connected && model !== DEMO))
    return { ok: false, message: 'There is no model to answer yet.' };
  if (needsConsent(model, preferences.models))
    return { ok: false, message: 'Agree to the cloud model first, or pick another.' };
  return { ok: true, value: model };
}

export interface Order {
  model: ModelInfo;
  /** The id of the message to go on from. */
  from: string | null;
  signal: AbortSignal;
  runWrittenCalls?: 'once';
}

/** Runs a turn in a chat, with the library as it is now. The caller holds the chat's lock. */
export async function runInChat(
  services: Services,
  session: Session,
  { model: info, from, signal, runWrittenCalls }: Order,
): Promise<void> {
  const { connection, library, preferences, notices } = services;
  const { journal, folder, questions } = session;
  const [{ takeTurn }, { benchFor }, telemetry] = await Promise.all([
    import('../../workbench/turn'),
    import('../tools/bench'),
    services.telemetry(),
    services.sandbox(),
  ]);
  await journal.closeOrphans();

  const offered = toolsOn(library, journal.chat);
  await journal.update({
    tools: offered.map(({ key }) => key),
    settings: { ...journal.chat.settings, model: info.name },
  });
  const { history, tools, settings } = fitToModel(info, {
    history: journal.tree.pathTo(from),
    tools: offered,
    settings: journal.chat.settings,
  });
  const { chat } = journal;
  const bench = await benchFor(services, {
    chat,
    tools,
    files: folder,
    ask: questions.ask,
    waivers: {
      has: (key) => !!journal.chat.waivers?.includes(key),
      add: (key) => journal.update({ waivers: [...(journal.chat.waivers ?? []), key] }),
    },
    signal,
  });
  const recording = telemetry.record(session, bench, info, history);
  const model = await connection.connect(info, recording?.watch);
  const last = await journal.record(
    takeTurn(
      { ...bench, observe: recording?.observe },
      {
        ...{ history, model, settings },
        window: windowOf(info, settings, connection.usualWindows.get(info.name)),
        runWrittenCalls: preferences.models.writesCalls?.includes(info.name)
          ? 'always'
          : runWrittenCalls,
      },
    ),
  );

  void recording?.keep();

  const ending = endingOf(last);
  if (last && ending) notices.announce(announcementOf(last, ending));
  if (ending?.kind === 'failed' && ending.failure.kind === 'unreachable') void connection.check();
  else if (ending?.kind === 'answered' && settings.options?.num_ctx === undefined)
    void connection.learnWindow(info);
}
