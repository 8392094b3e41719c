import { serveSite } from '../hosting/site';
import { defineCommand } from './command';
import { SITE_FOLDER } from './installation';
import { print, printNotice } from './output';
import { portInUseError, readPort, tryListening } from './port';

const USUAL_PORT = 5747;
const OTHER_PORTS = 20;

export const serve = defineCommand({
  summary: 'Serves the app on loopback, and prints its address',
  details: 'A browser keeps what you save for one port, so keep to the same.',
  flags: {
    port: { value: 'N', help: `Usually ${USUAL_PORT}, or the next that is free. 0 takes any` },
  },
  async run({ port }) {
    const first = port === undefined ? USUAL_PORT : readPort(port);
    for (let tried = first; tried <= first + (port === undefined ? OTHER_PORTS : 0); tried++) {
      const site = await tryListening(serveSite(SITE_FOLDER, tried));
      if (!site) continue;
      if (tried !== first)
        printNotice(
          `The port ${first} is in use. What you saved there stays there, and will not show here.`,
        );
      return print(`${site.url}/`);
    }
    throw portInUseError(first);
  },
});
