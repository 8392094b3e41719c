import { version } from '../../package.json';
import { newId } from '../agent';
import { exportTelemetry } from '../telemetry/otlp/exporter';
import { Meters } from '../telemetry/otlp/meters';
import { createResource } from '../telemetry/otlp/spans';
import type { Trace } from '../telemetry/trace';
import { printNotice } from './output';

/**
 * Sends traces, without their content, to a collector. A failure is reported, and does not fail
 * the command.
 */
export async function sendTraces(address: string, traces: Trace[]): Promise<void> {
  const resource = createResource(version, newId());
  const meters = new Meters(resource, () => ({
    loaded: [],
    vram: [],
    running: [],
    waiting: [],
    max: [],
  }));
  let unsent = traces;
  const outbox = {
    oldest: (count: number) => Promise.resolve(unsent.slice(0, count)),
    remove(ids: string[]) {
      unsent = unsent.filter(({ id }) => !ids.includes(id));
      return Promise.resolve();
    },
  };
  const error = await exportTelemetry(
    outbox,
    { kind: 'collector', address, name: '', secret: '' },
    { resource, meters, withContent: false },
  );
  if (error) printNotice(`${unsent.length > 0 ? 'The trace was not sent. ' : ''}${error.message}`);
}
