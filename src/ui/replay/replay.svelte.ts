import { errorMessage, type Result } from '../../formats/result';
import { changesSince, type ReplayChange } from '../../workbench/replay/changes';
import { replay } from '../../workbench/replay/replay';
import type { ReplayReport } from '../../workbench/replay/report';
import type { Services } from '../state/app';
import type { Session } from '../state/chat/session.svelte';

/** The replay of the branch on show, with those changes since that the user has chosen. */
export class ReplayState {
  changes = $state.raw<ReplayChange[]>([]);
  chosen = $state.raw<ReplayChange[]>([]);
  /** Absent while it runs. */
  report = $state.raw<Result<ReplayReport>>();
  #running?: AbortController;
  readonly #services: Services;
  readonly #session: Session;

  constructor(services: Services, session: Session) {
    this.#services = services;
    this.#session = session;
    void this.#run(() => {
      this.changes = changesSince(session.branch.path, services.library, session.chat);
      // What is on in this browser says nothing of a chat that was made in another.
      const isImported = session.chat.extra !== undefined;
      return this.changes.filter(({ how }) => how === 'edited' || !isImported);
    });
  }

  choose(change: ReplayChange, on: boolean): void {
    const chosen = this.changes.filter((one) => (one === change ? on : this.chosen.includes(one)));
    this.chosen = chosen;
    void this.#run(() => chosen);
  }

  stop(): void {
    this.#running?.abort();
  }

  async #run(choose: () => ReplayChange[]): Promise<void> {
    this.stop();
    const { signal } = (this.#running = new AbortController());
    const { library, sandbox, python } = this.#services;
    const { loaded, branch, chat } = this.#session;
    this.report = undefined;
    const report = await Promise.all([sandbox(), loaded, library.ready])
      .then(([sandbox]) => {
        const changes = (this.chosen = choose());
        return replay(branch.path, {
          sandbox,
          python,
          library,
          changes,
          signal,
          conversation: chat.id,
        });
      })
      .catch((error: unknown) => ({ ok: false, message: errorMessage(error) }) as const);
    if (!signal.aborted) this.report = report;
  }
}
