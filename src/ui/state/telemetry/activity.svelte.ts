import type { Assessment } from '../../../telemetry/objectives';

/** The small part of telemetry that the first screen needs. The rest is loaded on demand. */
export class Activity {
  #traceVersion = $state(0);
  #alerts = $state.raw<Assessment[]>([]);

  /** Increases whenever any tab changes the stored traces. */
  get traceVersion(): number {
    return this.#traceVersion;
  }

  /** The objectives that turns with real models are missing. */
  get alerts(): readonly Assessment[] {
    return this.#alerts;
  }

  markTracesChanged(): void {
    this.#traceVersion++;
  }

  setAlerts(alerts: Assessment[]): void {
    this.#alerts = alerts;
  }
}
