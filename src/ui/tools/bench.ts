import { errorMessage } from '../../formats/result';
import { DEFAULT_ADDRESS } from '../../models/address';
import { runInWorker } from '../../sandbox/wasi/browser';
import type { BlobStore } from '../../tools/blob-store';
import type { InstalledTool } from '../../tools/environment';
import { withGrant } from '../../tools/grants';
import { PROGRAM_BLOB_NAME } from '../../workbench/library/blobs';
import {
  enabledPolicies,
  type ChatSwitches,
  type ToolEntry,
} from '../../workbench/library/library';
import type { Bench } from '../../workbench/turn/start-turn';
import type { Services } from '../app';
import { whyNotSaved } from '../shell/notices.svelte';

export interface Setting extends Pick<Bench, 'ask' | 'signal'>, Partial<Pick<Bench, 'waivers'>> {
  chat: ChatSwitches & { id: string };
  tools: readonly ToolEntry[];
  files: BlobStore;
}

/** What calls run with in this browser. */
export async function benchFor(
  services: Services,
  { chat, tools, files, ask, signal, waivers = new Set<string>() }: Setting,
): Promise<Bench> {
  const { library, connection, preferences, python, store, notices } = services;
  const { secrets = [], server, servers = [], voice } = preferences.values;
  const blockedAddresses = [
    location.origin,
    DEFAULT_ADDRESS,
    connection.server.address,
    ...[server, ...servers, voice?.recogniser, voice?.speaker].map((one) => one?.address || []),
  ].flat();
  return {
    environment: {
      sandbox: await services.sandbox(),
      python,
      runCommand: runInWorker,
      files,
      secrets,
      blockedAddresses,
    },
    tools: tools.map((entry) => install(services, entry)),
    policies: enabledPolicies(library, chat).map(({ definition }) => definition),
    consents: preferences.policyServers,
    audit: (records) =>
      store.audit.add(records).catch((error: unknown) =>
        notices.show({
          tone: 'bad',
          text: `The audit log was not written. ${whyNotSaved(error)}`,
        }),
      ),
    conversation: chat.id,
    waivers,
    ask,
    signal,
  };
}

export function install(
  { library, store, preferences, mcp }: Services,
  entry: ToolEntry,
): InstalledTool {
  const { key, definition: tool, mcp: home } = entry;
  const installed: InstalledTool = {
    tool,
    hasGrant: (grant) => !!library.tool(key)?.grants?.includes(grant),
    grant: (grant) =>
      library.changeTool(key, ({ grants = [] }) => ({ grants: withGrant(grants, grant) })),
    values: store.blobStore(`values ${key}`),
    program: () => store.blobStore(`program ${key}`).get(PROGRAM_BLOB_NAME),
  };
  const server = preferences.values.mcpServers?.find(({ address }) => address === home?.address);
  if (!home || !server) return installed;

  installed.remote = (args, scope) =>
    mcp().then(
      (client) =>
        client.call(server, home.name, installed, args, scope, (definition) => {
          installed.tool = definition;
          library.changeTool(key, () => ({ definition }));
        }),
      (error: unknown) => ({
        ok: false,
        failure: { kind: 'load-error', message: errorMessage(error) },
      }),
    );
  return installed;
}
