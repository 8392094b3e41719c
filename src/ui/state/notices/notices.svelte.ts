import { errorMessage } from '../../../formats/result';

export interface Toast {
  text: string;
  tone?: 'plain' | 'bad';
  action?: { label: string; run: () => unknown };
}

const MAX_TOASTS = 3;

const REASONS: Partial<Record<string, string>> = {
  QuotaExceededError: "The browser's storage is full. Export what you need, and delete some chats.",
  InvalidStateError: 'This tab has lost its storage. Copy what you need, and reload.',
};

export function describeSaveError(error: unknown): string {
  return (error instanceof Error && REASONS[error.name]) || errorMessage(error);
}

/** What the user is told, apart from any screen. A toast stays until it is dismissed or pushed out. */
export class Notices {
  toasts = $state.raw<Toast[]>([]);
  /** For screen readers. It is an object, so that the same words can be said twice. */
  announcement = $state.raw({ text: '' });
  readonly #reportedKinds: string[] = [];

  show(toast: Toast): void {
    const others = this.toasts.filter(({ text }) => text !== toast.text);
    this.toasts = [...others, toast].slice(-MAX_TOASTS);
  }

  dismiss(toast: Toast): void {
    this.toasts = this.toasts.filter((other) => other !== toast);
  }

  announce(text: string): void {
    this.announcement = { text };
  }

  /** Waits for a write, and tells the user if it fails. Gives whether it worked. */
  async saving(write: Promise<unknown>): Promise<boolean> {
    try {
      await write;
      return true;
    } catch (error) {
      this.show({ tone: 'bad', text: `Your change was not saved. ${describeSaveError(error)}` });
      return false;
    }
  }

  /** Once for each kind, because a damaged record is met at every read. */
  reportDamage(what: string): void {
    if (this.#reportedKinds.includes(what)) return;
    this.#reportedKinds.push(what);
    console.warn(`A stored ${what} is damaged.`);
    this.show({
      tone: 'bad',
      text: `A stored ${what} is damaged. Paddock goes on with what it can read, and has deleted nothing.`,
    });
  }

  reportOutdated(): void {
    this.show({
      tone: 'bad',
      text: 'A newer Paddock has started in another tab, and this one can no longer save.',
      action: { label: 'Reload', run: () => location.reload() },
    });
  }
}
