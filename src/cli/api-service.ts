/** Runs `paddock api`, from loading the agents to the last trace that is sent. */
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import type { Service } from '../api/complete';
import { Continuations } from '../api/continuation';
import { createQueue } from '../api/queue';
import { listServedModels } from '../api/served-models';
import { serveApi, type ServerOptions } from '../api/server';
import { buildLibrary } from '../workbench/library/library';
import type { ChatOptions } from '../workbench/turn/memory-chat';
import type { FlagValues } from './command';
import { print, printNotice, SIMULATED_MODEL_NOTICE, toOneLine } from './output';
import { portInUseError, tryListening } from './port';
import { rejectBadInput, withRuntime, type RUNTIME_FLAGS } from './runtime';
import { openTurnLog, type TurnLogFlags } from './turn-log';

type Flags = FlagValues<typeof RUNTIME_FLAGS> &
  TurnLogFlags & { model?: string; system?: string; stdio?: boolean };
type Options = Omit<ServerOptions, 'token' | 'onError'>;

export async function runApi(
  values: Flags,
  calls: ChatOptions['calls'],
  options: Options,
): Promise<void> {
  const { model, system } = values;
  const log = await openTurnLog(values);
  const runtimeOptions = { namedModels: [model], library: buildLibrary(() => []) };
  await withRuntime(values, runtimeOptions, async (runtime, signal) => {
    const models = rejectBadInput(() =>
      listServedModels(runtime, { model, system }, runtime.serverModels),
    );
    const service: Service = {
      runtime,
      models,
      chatOptions: { calls, ...log.chatOptions },
      continuations: new Continuations(process.env.PADDOCK_STATE_KEY),
      onTurn: log.add,
    };
    const stopped = signal.aborted ? Promise.resolve() : once(signal, 'abort');
    const server = values.stdio
      ? (await import('../api/mcp')).serveMcpOverStdio(service, createQueue(options))
      : await listen(service, options);
    printNotice(toOneLine(`Models: ${models.map(({ name }) => name).join(', ')}`));
    if (models.some((served) => served.model.simulated)) printNotice(SIMULATED_MODEL_NOTICE);
    await (values.stdio ? Promise.race([stopped, once(process.stdin, 'close')]) : stopped);
    await server.close();
    await log.flush();
  });
}

async function listen(service: Service, options: Options): Promise<{ close(): Promise<void> }> {
  const given = process.env.PADDOCK_TOKEN;
  const token = given || randomBytes(24).toString('base64url');
  const server = await tryListening(serveApi(service, { ...options, token, onError: printNotice }));
  if (!server) throw portInUseError(options.port);
  print(given ? server.url : `${server.url}\nToken: ${token}`);
  return server;
}
