import type { Ask } from '../../../agent';
import { errorMessage } from '../../../formats/result';
import type { ModelInfo } from '../../../models/server/model-info';
import { runInWorker } from '../../../sandbox/wasi/browser';
import type { InstalledTool } from '../../../tools/environment';
import { withGrant } from '../../../tools/grants';
import { PROGRAM_BLOB_NAME } from '../../../workbench/library/blobs';
import type { ToolEntry } from '../../../workbench/library/library';
import { listBlockedAddresses } from '../../../workbench/turn/blocked-addresses';
import { callModeOf } from '../../../workbench/turn/model-choice';
import type { Runtime } from '../../../workbench/turn/runtime';
import type { Services } from '../app';
import { describeSaveError } from '../notices/notices.svelte';

export type RuntimeServices = Pick<
  Services,
  'library' | 'connection' | 'preferences' | 'store' | 'notices' | 'sandbox' | 'python' | 'mcp'
>;

/** The runtime of this browser tab, with the library and the preferences as they are now. */
export async function createPageRuntime(services: RuntimeServices, ask: Ask): Promise<Runtime> {
  const { library, connection, preferences, store, notices, python } = services;
  const { secrets = [], server, servers = [], voice } = preferences.values;
  const blockedAddresses = listBlockedAddresses({
    pageOrigin: location.origin,
    modelServers: [connection.server, server, ...servers],
    speechServers: [voice?.recogniser, voice?.speaker],
  });

  function chooseModel(name?: string): ModelInfo {
    const model = connection.findModel(name);
    if (!model) throw new Error('There is no model to answer.');
    return model;
  }

  return {
    library,
    environment: {
      sandbox: await services.sandbox(),
      python,
      runCommand: runInWorker,
      secrets,
      blockedAddresses,
    },
    consents: preferences.policyServers,
    installTool: (entry) => installTool(services, entry),
    chooseModel,
    connect: (model, watch) => connection.connect(model, watch),
    callModeOf: (model) => callModeOf(model, preferences.models),
    defaultWindowOf: (model) => connection.findDefaultWindow(model),
    serverOf: (name) => connection.findServer({ name }),
    ask,
    audit: (records) =>
      store.audit.add(records).catch((error: unknown) =>
        notices.show({
          tone: 'bad',
          text: `The audit log was not written. ${describeSaveError(error)}`,
        }),
      ),
  };
}

/** Connects a tool to its grants and values in this browser's store, and to its MCP server if it has one. */
function installTool(
  { library, store, preferences, mcp }: RuntimeServices,
  { key, definition, mcp: origin }: ToolEntry,
): InstalledTool {
  const installed: InstalledTool = {
    tool: definition,
    hasGrant: (grant) => !!library.tool(key)?.grants?.includes(grant),
    grant: (grant) =>
      library.changeTool(key, ({ grants = [] }) => ({ grants: withGrant(grants, grant) })),
    values: store.blobStore(`values ${key}`),
    program: () => store.blobStore(`program ${key}`).get(PROGRAM_BLOB_NAME),
  };
  const server = preferences.values.mcpServers?.find(({ address }) => address === origin?.address);
  if (!origin || !server) return installed;

  installed.remote = (args, scope) =>
    mcp().then(
      (client) =>
        client.call(server, origin.name, installed, args, scope, (changed) => {
          installed.tool = changed;
          library.changeTool(key, () => ({ definition: changed }));
        }),
      (error: unknown) => ({
        ok: false,
        failure: { kind: 'load-error', message: errorMessage(error) },
      }),
    );
  return installed;
}
