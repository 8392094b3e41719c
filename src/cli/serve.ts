import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { serveSite } from '../hosting/site';
import type { LocalServer, UpgradeHandler } from '../simulator/listen';
import { defineCommand } from './command';
import { MCP_FLAG, WITH_FLAG } from './inputs';
import { createStopSignal, SITE_FOLDER } from './installation';
import { print, printNotice } from './output';
import { portInUseError, readPort, tryListening } from './port';

const DEFAULT_PORT = 5747;
const FALLBACK_PORT_COUNT = 20;

export const serve = defineCommand({
  summary: 'Serves the app on loopback, and prints its address',
  details:
    'A browser stores data separately for each port, so use the same port every time.\nWith --mcp or --with, the address ends with a token, which is taken from PADDOCK_TOKEN or made up. Open the whole address.',
  flags: {
    port: {
      placeholder: 'N',
      help: `The port, or 0 for any free one. Default: ${DEFAULT_PORT}, or the next free port`,
    },
    mcp: { ...MCP_FLAG, help: `${MCP_FLAG.help}, for the page to use` },
    with: { ...WITH_FLAG, help: `${WITH_FLAG.help}. The page shows each saved change` },
  },
  async run({ port, mcp = [], with: folders = [] }) {
    if (mcp.length + folders.length === 0) return print(`${(await listenOnFreePort(port)).url}/`);

    const [{ Bridge }, { loadMcpServers }, { watchFolders }] = await Promise.all([
      import('./bridge'),
      import('./mcp'),
      import('./watch-folders'),
    ]);
    const servers = await loadMcpServers(mcp);
    const token = process.env.PADDOCK_TOKEN || randomBytes(24).toString('base64url');
    const bridge = new Bridge(token);
    if (folders.length > 0) await watchFolders(folders, (folder) => bridge.setFolder(folder));
    const site = await listenOnFreePort(port, bridge.handleUpgrade);
    const stopped = once(createStopSignal(), 'abort');
    bridge.startServers(servers, `${site.url}/`);
    // A browser sends the fragment to no server, and so to no log.
    print(`${site.url}/#token=${encodeURIComponent(token)}`);
    await stopped;
    await bridge.close();
    await site.close();
  },
});

async function listenOnFreePort(
  port: string | undefined,
  onUpgrade?: UpgradeHandler,
): Promise<LocalServer> {
  const first = port === undefined ? DEFAULT_PORT : readPort(port);
  const last = port === undefined ? first + FALLBACK_PORT_COUNT : first;
  for (let candidate = first; candidate <= last; candidate++) {
    const site = await tryListening(serveSite(SITE_FOLDER, candidate, onUpgrade));
    if (!site) continue;
    if (candidate !== first)
      printNotice(
        `The port ${first} is in use. Data that you saved under that port will not appear under this one.`,
      );
    return site;
  }
  throw portInUseError(first);
}
