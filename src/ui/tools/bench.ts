import { messageOf } from '../../agent/result';
import { USUAL_ADDRESS } from '../../models/address';
import { runInWorker } from '../../sandbox/wasi/browser';
import { withGrant } from '../../tools/grants';
import type { Shelf } from '../../tools/shelf';
import type { Installed } from '../../tools/world';
import { policiesOn, type Switches, type ToolEntry } from '../../workbench/library';
import { BINARY } from '../../workbench/shelves';
import type { Bench } from '../../workbench/turn';
import type { Services } from '../app';
import { whyNotSaved } from '../shell/notices.svelte';

export interface Setting extends Pick<Bench, 'ask' | 'signal'>, Partial<Pick<Bench, 'waivers'>> {
  chat: Switches & { id: string };
  tools: readonly ToolEntry[];
  files: Shelf;
}

/** What calls run with in this browser. */
export async function benchFor(
  services: Services,
  { chat, tools, files, ask, signal, waivers = new Set<string>() }: Setting,
): Promise<Bench> {
  const { library, connection, preferences, python, store, notices } = services;
  const { secrets = [], server, servers = [], voice } = preferences.values;
  const fenced = [
    location.origin,
    USUAL_ADDRESS,
    connection.server.address,
    ...[server, ...servers, voice?.recogniser, voice?.speaker].map((one) => one?.address || []),
  ].flat();
  return {
    world: {
      sandbox: await services.sandbox(),
      python,
      runCommand: runInWorker,
      files,
      secrets,
      fenced,
    },
    tools: tools.map((entry) => install(services, entry)),
    policies: policiesOn(library, chat).map(({ definition }) => definition),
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
): Installed {
  const { key, definition: tool, mcp: home } = entry;
  const installed: Installed = {
    tool,
    holds: (grant) => !!library.tool(key)?.grants?.includes(grant),
    grant: (grant) =>
      library.changeTool(key, ({ grants = [] }) => ({ grants: withGrant(grants, grant) })),
    values: store.shelves(`values ${key}`),
    program: () => store.shelves(`program ${key}`).get(BINARY),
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
        failure: { kind: 'load-error', message: messageOf(error) },
      }),
    );
  return installed;
}
