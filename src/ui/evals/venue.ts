import { isApproved } from '../../agent/turn/question';
import { findModel, type ModelInfo } from '../../models/catalog';
import { createMemoryBlobStore } from '../../tools/blob-store';
import type { Library } from '../../workbench/library/library';
import type { Runtime } from '../../workbench/turn/memory-chat';
import { needsConsent } from '../../workbench/turn/model-choice';
import type { Services } from '../app';
import { benchFor, install } from '../tools/bench';

/** Tools have their grants, and start each trial with nothing stored. Nobody is asked: the policies in `approve` get a yes, and all else a no. */
export async function venueFor(
  services: Services,
  library: Library,
  signal: AbortSignal,
  approve: readonly string[] = [],
): Promise<Runtime> {
  const { connection, preferences } = services;
  const ask: Runtime['ask'] = (question) =>
    Promise.resolve({ choice: isApproved(question, approve) ? 'once' : 'deny' });
  const [{ environment, consents, audit }] = await Promise.all([
    benchFor(services, {
      chat: { id: '' },
      tools: [],
      files: createMemoryBlobStore(),
      ask,
      signal,
    }),
    connection.allReady(),
  ]);

  function choose(wanted?: string): ModelInfo {
    const info = wanted ? findModel(connection.choices, wanted) : connection.modelFor(undefined);
    if (!info)
      throw new Error(
        wanted
          ? `The server does not have ${wanted}, or does not answer.`
          : 'There is no model to answer yet.',
      );
    if (needsConsent(info, preferences.models))
      throw new Error(`${info.name} is a cloud model. Agree to it in a chat first.`);
    return info;
  }

  return {
    ...{
      library,
      world: environment,
      ask,
      consents,
      audit,
      choose,
      serverOf: (name) => connection.serverOf({ name }),
    },
    install: (entry) =>
      Object.assign(install(services, entry), { values: createMemoryBlobStore() }),
    connect: (info) => connection.connect(info),
  };
}
