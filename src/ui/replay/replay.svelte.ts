import { errorMessage, type Result } from '../../formats/result';
import type { Sandbox } from '../../sandbox/sandbox';
import { isImported } from '../../workbench/library/chat';
import { changesSince, type ReplayChange } from '../../workbench/replay/changes';
import { replay } from '../../workbench/replay/replay';
import type { ReplayReport } from '../../workbench/replay/report';
import type { Session } from '../state/chat/session.svelte';
import type { LibraryState } from '../state/library/library.svelte';

interface ReplayDependencies {
  library: LibraryState;
  sandbox: () => Promise<Sandbox>;
  python: () => Promise<Sandbox>;
}

/** Replays the visible branch, with those later changes to the library that the user has chosen. */
export class ReplayState {
  #changes = $state.raw<ReplayChange[]>([]);
  #chosen = $state.raw<ReplayChange[]>([]);
  #report = $state.raw<Result<ReplayReport>>();
  #running?: AbortController;
  readonly #deps: ReplayDependencies;
  readonly #session: Session;

  constructor(deps: ReplayDependencies, session: Session) {
    this.#deps = deps;
    this.#session = session;
    void this.#run(() => {
      this.#changes = changesSince(session.branch.path, deps.library, session.chat);
      // For an imported chat only edits are chosen, because what is enabled here says nothing about
      // another browser.
      return this.#changes.filter(({ how }) => how === 'edited' || !isImported(session.chat));
    });
  }

  get changes(): readonly ReplayChange[] {
    return this.#changes;
  }

  get chosen(): readonly ReplayChange[] {
    return this.#chosen;
  }

  /** Absent while the replay runs. */
  get report(): Result<ReplayReport> | undefined {
    return this.#report;
  }

  choose(change: ReplayChange, on: boolean): void {
    const chosen = this.#changes.filter((candidate) =>
      candidate === change ? on : this.#chosen.includes(candidate),
    );
    this.#chosen = chosen;
    void this.#run(() => chosen);
  }

  stop(): void {
    this.#running?.abort();
  }

  async #run(choose: () => ReplayChange[]): Promise<void> {
    this.stop();
    this.#running = new AbortController();
    const { signal } = this.#running;
    const { library, sandbox, python } = this.#deps;
    const { loaded, branch, chat } = this.#session;
    this.#report = undefined;
    const report = await Promise.all([sandbox(), loaded, library.ready])
      .then(([sandbox]) => {
        const changes = choose();
        this.#chosen = changes;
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
    if (!signal.aborted) this.#report = report;
  }
}
