import type { Assessment } from '../../../telemetry/objectives';

/** The little of telemetry that is there from the start. */
export class Activity {
  /** Counts the changes to the stored traces, from any tab. */
  traceVersion = $state(0);
  /** The objectives that real models miss. */
  alerts = $state.raw<Assessment[]>([]);
}
