import { serveSite } from '../hosting/site';
import { defineCommand } from './command';
import { SITE_FOLDER } from './installation';
import { print, printNotice } from './output';
import { portInUseError, readPort, tryListening } from './port';

const DEFAULT_PORT = 5747;
const FALLBACK_PORT_COUNT = 20;

export const serve = defineCommand({
  summary: 'Serves the app on loopback, and prints its address',
  details: 'A browser stores data separately for each port, so use the same port every time.',
  flags: {
    port: {
      placeholder: 'N',
      help: `The port, or 0 for any free one. Default: ${DEFAULT_PORT}, or the next free port`,
    },
  },
  async run({ port }) {
    const first = port === undefined ? DEFAULT_PORT : readPort(port);
    const last = port === undefined ? first + FALLBACK_PORT_COUNT : first;
    for (let candidate = first; candidate <= last; candidate++) {
      const site = await tryListening(serveSite(SITE_FOLDER, candidate));
      if (!site) continue;
      if (candidate !== first)
        printNotice(
          `The port ${first} is in use. Data that you saved under that port will not appear under this one.`,
        );
      return print(`${site.url}/`);
    }
    throw portInUseError(first);
  },
});
