import { errorMessage } from '../../../formats/result';

export interface Toast {
  text: string;
  tone?: 'plain' | 'bad';
  action?: { label: string; run: () => unknown };
}

const MAX_TOASTS = 3;
const READING_TIME_MS = 8000;

const STORAGE_ERRORS: Partial<Record<string, string>> = {
  QuotaExceededError: "The browser's storage is full. Export what you need, and delete some chats.",
  InvalidStateError: 'This tab has lost its storage. Copy what you need, and reload.',
};

/** Explains a failed write, with advice for the storage errors that a user can fix. */
export function describeSaveError(error: unknown): string {
  return (error instanceof Error && STORAGE_ERRORS[error.name]) || errorMessage(error);
}

/**
 * Messages to the user that belong to no screen. A toast with an error or an action stays until it
 * is dismissed or newer ones replace it. Any other goes by itself.
 */
export class Notices {
  #toasts = $state.raw<Toast[]>([]);
  #announcement = $state.raw({ text: '' });
  readonly #reportedKinds: string[] = [];

  get toasts(): readonly Toast[] {
    return this.#toasts;
  }

  /**
   * The latest text for screen readers. It is wrapped in an object, so that the same text can be
   * announced twice.
   */
  get announcement(): { readonly text: string } {
    return this.#announcement;
  }

  show(toast: Toast): void {
    const others = this.#toasts.filter(({ text }) => text !== toast.text);
    this.#toasts = [...others, toast].slice(-MAX_TOASTS);
    if (toast.tone !== 'bad' && !toast.action)
      setTimeout(() => this.dismiss(toast), READING_TIME_MS);
  }

  dismiss(toast: Toast): void {
    this.#toasts = this.#toasts.filter((other) => other !== toast);
  }

  announce(text: string): void {
    this.#announcement = { text };
  }

  /** Waits for a write, shows an error if it fails, and returns whether it succeeded. */
  async saving(write: Promise<unknown>): Promise<boolean> {
    try {
      await write;
      return true;
    } catch (error) {
      this.show({ tone: 'bad', text: `Your change was not saved. ${describeSaveError(error)}` });
      return false;
    }
  }

  /**
   * Reports each kind of damaged record only once, because the same record is found again at every
   * read.
   */
  reportDamage(kind: string): void {
    if (this.#reportedKinds.includes(kind)) return;
    this.#reportedKinds.push(kind);
    console.warn(`A stored ${kind} is damaged.`);
    this.show({
      tone: 'bad',
      text: `A stored ${kind} is damaged. Paddock continues with what it can read, and has deleted nothing.`,
    });
  }

  /** Reports that a newer version has upgraded the database, which closed this tab's connection. */
  reportOutdated(): void {
    this.show({
      tone: 'bad',
      text: 'A newer Paddock has started in another tab, so this tab can no longer save.',
      action: { label: 'Reload', run: () => location.reload() },
    });
  }
}
