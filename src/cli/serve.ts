import { serveSite } from '../hosting/site';
import { command } from './command';
import { SITE } from './installation';
import { print, tell } from './output';
import { readPort, taken, unlessTaken } from './port';

const USUAL_PORT = 5747;
const OTHER_PORTS = 20;

export const serve = command({
  summary: 'Serves the app on loopback, and prints its address',
  details: 'A browser keeps what you save for one port, so keep to the same.',
  flags: {
    port: { value: 'N', help: `Usually ${USUAL_PORT}, or the next that is free. 0 takes any` },
  },
  async run({ port }) {
    const first = port === undefined ? USUAL_PORT : readPort(port);
    for (let tried = first; tried <= first + (port === undefined ? OTHER_PORTS : 0); tried++) {
      const site = await unlessTaken(serveSite(SITE, tried));
      if (!site) continue;
      if (tried !== first)
        tell(
          `The port ${first} is in use. What you saved there stays there, and will not show here.`,
        );
      return print(`${site.url}/`);
    }
    throw taken(first);
  },
});
