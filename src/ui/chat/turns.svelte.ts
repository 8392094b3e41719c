import { errorMessage, type Result } from '../../formats/result';
import type { ModelInfo } from '../../models/catalog';
import { withTurnLock } from '../../store/turn-lock';
import { needsConsent } from '../../workbench/turn/model-choice';
import type { Services } from '../app';
import { DEMO } from '../connection/connection.svelte';
import type { Order } from './run-turn';
import type { Session } from './session.svelte';

/** Is called once a model is at hand, and says where to go on from, if at all. */
type Prepare = (model: ModelInfo) => Promise<Omit<Order, 'signal'> | undefined>;

/** Starts and stops the turns of one chat, one at a time. */
export class Turns {
  /** Settles once the turn under way is over. */
  idle: Promise<unknown> = Promise.resolve();
  #turn = $state.raw<AbortController>();
  #wasHeldBack = $state(false);
  readonly #services: Services;
  readonly #session: Session;

  constructor(services: Services, session: Session) {
    this.#services = services;
    this.#session = session;
  }

  get busy(): boolean {
    return this.#turn !== undefined;
  }

  /** What kept the latest turn from starting, for as long as it still would. */
  get obstacle(): string | undefined {
    const model = this.#wasHeldBack ? this.#model() : undefined;
    return model?.ok === false ? model.message : undefined;
  }

  async run(prepare: Prepare): Promise<void> {
    if (this.busy) return;
    const session = this.#session;
    const { signal } = (this.#turn = new AbortController());
    [session.refusal, this.#wasHeldBack] = [undefined, false];
    session.focus();
    await (this.idle = this.#take(prepare, signal).catch(
      (error: unknown) => (session.refusal = `The turn could not go on: ${errorMessage(error)}`),
    ));
    this.#turn = undefined;
    session.journal.awaitOrphans(session.branch.path);
  }

  stop(): void {
    this.#turn?.abort();
  }

  async #take(prepare: Prepare, signal: AbortSignal): Promise<void> {
    const [services, session] = [this.#services, this.#session];
    const stopped = new Promise<undefined>(
      (resolve) => (signal.onabort = () => resolve(undefined)),
    );
    const model = await Promise.race([this.#reachModel(), stopped]);
    this.#wasHeldBack = model?.ok === false;
    const order = model?.ok && (await prepare(model.value));
    if (!order) return;

    // All that a turn needs is loaded with the first one.
    async function loadAndRun(order: Order): Promise<void> {
      const [{ runTurnIn }] = await Promise.all([
        import('./run-turn'),
        services.sandbox(),
        services.telemetry(),
      ]);
      await runTurnIn(services, session, order);
    }
    await withTurnLock(session.chat.id, () => loadAndRun({ ...order, signal }), signal);
  }

  async #reachModel(): Promise<Result<ModelInfo>> {
    const { connection, library } = this.#services;
    const session = this.#session;
    await Promise.all([session.whole, library.ready]);
    await (session.model === DEMO
      ? connection.demoReady()
      : connection.ready(session.casting.wanted));
    return this.#model();
  }

  /** The model to ask, or why there is none. */
  #model(): Result<ModelInfo> {
    const { connection, preferences } = this.#services;
    const { model, casting } = this.#session;
    if (casting.fault) return { ok: false, message: 'The agents cannot answer yet.' };
    if (
      !model ||
      !connection.answers(model) ||
      casting.models.some((one) => connection.isHeld(one))
    )
      return { ok: false, message: 'There is no model to answer yet.' };
    if (casting.models.some((one) => needsConsent(one, preferences.models)))
      return { ok: false, message: 'Agree to the cloud model first, or pick another.' };
    return { ok: true, value: model };
  }
}
