import type { ReadResult } from '../../exchange/read-result';
import type { ImportChoices, ImportProgress } from '../../store/import';
import type { ImportSummary } from '../../workbench/sharing/import-summary';
import type { Chats } from '../state/chat/chats.svelte';
import type { LibraryState } from '../state/library/library.svelte';
import { describeSaveError } from '../state/notices/notices.svelte';
import { startImport, type ImportJob } from './import-job';
import type { FromImportWorker, ImportSource } from './import-protocol';

interface ImportDependencies {
  library: LibraryState;
  chats: Chats;
}

/**
 * The state of one import, from reading its files to storing them. `onend` is told whether anything
 * was stored.
 */
export class ImportState {
  #review = $state.raw<ReadResult<ImportSummary>>();
  #progress = $state.raw<ImportProgress | undefined>({ stage: 'reading', done: 0 });
  readonly #deps: ImportDependencies;
  readonly #onend: (isStored: boolean) => void;
  #job?: ImportJob;
  #isWriting = false;
  #isDisposed = false;

  constructor(deps: ImportDependencies, onend: (isStored: boolean) => void) {
    this.#deps = deps;
    this.#onend = onend;
  }

  get review(): ReadResult<ImportSummary> | undefined {
    return this.#review;
  }

  /** Absent while the import waits for the user. */
  get progress(): ImportProgress | undefined {
    return this.#progress;
  }

  async read(source: ImportSource): Promise<void> {
    this.#review = undefined;
    this.#progress = { stage: 'reading', done: 0 };
    // The worker compares with the stored library, which must have its starters by then.
    await this.#deps.library.ready;
    this.#job?.end();
    if (!this.#isDisposed)
      this.#job = startImport(source, (message) => void this.#handleMessage(message));
  }

  accept(consent: ImportChoices): void {
    this.#isWriting = true;
    this.#progress = { stage: 'comparing', done: 0 };
    this.#job?.store(consent);
  }

  /**
   * A write in progress may already be committed, so the worker is asked to cancel, and reports how
   * it ended.
   */
  cancel(): void {
    if (this.#isWriting) this.#job?.cancel();
    else this.#onend(false);
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#job?.end();
  }

  async #handleMessage(message: FromImportWorker): Promise<void> {
    const { library, chats } = this.#deps;
    switch (message.type) {
      case 'progress':
        this.#progress = message.progress;
        return;
      case 'read':
        return this.#show(message.review);
      case 'failed':
        return this.#show({
          ok: false,
          message: describeSaveError(Object.assign(new Error(), message)),
        });
      case 'cancelled':
        return this.#onend(false);
      case 'stored':
        try {
          await Promise.all([library.reload(), chats.reload()]);
          if (message.chat) await chats.reveal(message.chat);
        } finally {
          this.#onend(true);
        }
    }
  }

  #show(review: ReadResult<ImportSummary>): void {
    this.#review = review;
    this.#progress = undefined;
    this.#isWriting = false;
  }
}
