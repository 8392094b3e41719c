import { version } from '../../package.json';
import { newId } from '../agent';
import { deliver } from '../telemetry/otlp/courier';
import { Meters } from '../telemetry/otlp/meters';
import { resourceOf } from '../telemetry/otlp/spans';
import type { Trace } from '../telemetry/trace';
import { printNotice } from './output';

/** Without content. A collector that is down is told of, and fails nothing. */
export async function sendTraces(address: string, traces: Trace[]): Promise<void> {
  const resource = resourceOf(version, newId());
  const meters = new Meters(resource, () => ({
    loaded: [],
    vram: [],
    running: [],
    waiting: [],
    max: [],
  }));
  let waiting = traces;
  const outbox = {
    oldest: (count: number) => Promise.resolve(waiting.slice(0, count)),
    remove: (ids: string[]) =>
      Promise.resolve(void (waiting = waiting.filter(({ id }) => !ids.includes(id)))),
  };
  const trouble = await deliver(
    outbox,
    { kind: 'collector', address, name: '', secret: '' },
    { resource, meters, withContent: false },
  );
  if (trouble) printNotice(`The trace was not sent. ${trouble.message}`);
}
