import { refuse, type Ask } from '../../../agent';
import { errorMessage } from '../../../formats/result';
import { embedTexts } from '../../../models/embed';
import type { ModelInfo } from '../../../models/server/model-info';
import { runInWorker } from '../../../sandbox/wasi/browser';
import type { Store } from '../../../store/store';
import type { InstalledTool } from '../../../tools/environment';
import { withGrant } from '../../../tools/grants';
import { PROGRAM_BLOB_NAME } from '../../../workbench/library/blobs';
import type { ToolEntry } from '../../../workbench/library/library';
import { COMMAND_SERVER } from '../../../workbench/library/mcp-entries';
import { listBlockedAddresses } from '../../../workbench/turn/blocked-addresses';
import { callModeOf } from '../../../workbench/turn/model-choice';
import type { Runtime } from '../../../workbench/turn/runtime';
import type { ConnectionState } from '../connection/connection.svelte';
import type { LibraryState } from '../library/library.svelte';
import type { McpState } from '../mcp/mcp.svelte';
import { describeSaveError, type Notices } from '../notices/notices.svelte';
import type { PreferencesState } from '../preferences/preferences.svelte';
import { readCommandToken } from './command-token';
import type { ToolBackends } from './tool-backends';

export interface RuntimeDependencies extends ToolBackends {
  library: LibraryState;
  connection: ConnectionState;
  preferences: PreferencesState;
  store: Store;
  notices: Notices;
}

/** The runtime of this browser tab, with the library and the preferences as they are now. */
export async function createPageRuntime(deps: RuntimeDependencies, ask: Ask): Promise<Runtime> {
  const { library, connection, preferences, store, notices, python } = deps;
  const { secrets = [], server, servers = [], voice, embeddingModel } = preferences.values;
  const blockedAddresses = listBlockedAddresses({
    pageOrigin: location.origin,
    modelServers: [connection.server, server, ...servers],
    speechServers: [voice?.recogniser, voice?.speaker],
  });

  // The servers of `paddock serve` must have listed their tools before a turn chooses its own.
  const token = readCommandToken();
  const ofCommand = token ? await deps.mcp() : undefined;
  if (token) await ofCommand?.joinCommand(token);

  function chooseModel(name?: string): ModelInfo {
    const model = connection.findModel(name);
    if (!model) throw new Error('There is no model to answer.');
    return model;
  }

  return {
    library,
    environment: {
      sandbox: await deps.sandbox(),
      python,
      runCommand: runInWorker,
      secrets,
      blockedAddresses,
    },
    documents: {
      engine: deps.documents,
      embedding: embeddingModel
        ? {
            model: embeddingModel,
            embed: (texts, signal) => embedTexts(connection.server, embeddingModel, texts, signal),
          }
        : undefined,
    },
    consents: preferences.policyServers,
    installTool: (entry) => installTool(deps, entry, ofCommand),
    chooseModel,
    connect: (model, watch) => connection.connect(model, watch),
    rememberGuidance: ({ name }) => preferences.rememberGuidance(name),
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
  { library, store, mcp }: RuntimeDependencies,
  entry: ToolEntry,
  ofCommand: McpState | undefined,
): InstalledTool {
  const { key, definition, mcp: origin } = entry;
  const installed: InstalledTool = {
    tool: definition,
    hasGrant: (grant) => !!library.tool(key)?.grants?.includes(grant),
    grant: (grant) =>
      library.changeTool(key, ({ grants = [] }) => ({ grants: withGrant(grants, grant) })),
    values: store.blobStore(`values ${key}`),
    program: () => store.blobStore(`program ${key}`).get(PROGRAM_BLOB_NAME),
  };
  if (!origin) return installed;

  installed.isAbsent =
    origin.address.startsWith(COMMAND_SERVER) && !ofCommand?.find(origin.address);
  installed.remote = (args, scope) =>
    mcp().then(
      (servers) => servers.runTool(entry, installed, args, scope),
      (error: unknown) => refuse('load-error', errorMessage(error)),
    );
  return installed;
}
