import type { DraftAttachment } from '../../../exchange/attachment';
import type { Draft } from '../../../store/database';
import type { Store } from '../../../store/store';
import type { ImportOffer } from '../import/offer.svelte';

/** The key of the draft of a chat that has no message yet, and so no address. */
export const NEW_CHAT_DRAFT_KEY = '';

/** What is in a chat's composer. Every change is written at once, so that it survives a reload. */
export class DraftState {
  text: string;
  files: DraftAttachment[];
  /** Why files could not be attached. */
  attachErrors = $state.raw<string[]>([]);
  /** The latest write failed, so closing the chat would lose it. */
  isUnsaved = false;
  /** Settles when the files that are being read have been added. */
  reading: Promise<unknown> = Promise.resolve();
  readonly #store: Store;
  readonly #key: () => string;
  /** The writes that wait for `release`, by key. */
  #held?: Record<string, Draft>;

  constructor(store: Store, key: () => string, { text = '', files = [] }: Draft) {
    this.#store = store;
    this.#key = key;
    this.text = $state(text);
    this.files = $state.raw(files);
  }

  set(changes: Draft): void {
    Object.assign(this, changes);
    this.attachErrors = [];
    const key = this.#key();
    if (this.#held) this.#held[key] = { ...this.#held[key], ...changes };
    else this.#save(key, changes);
  }

  /** Leaves the stored draft as it is. Until a message is written, that is the only copy of it. */
  hold(): void {
    this.#held ??= {};
  }

  release(): void {
    for (const [key, changes] of Object.entries(this.#held ?? {})) this.#save(key, changes);
    this.#held = undefined;
  }

  /** Takes in a draft that was still being read when the composer appeared. */
  restore({ text = '', files = [] }: Draft): void {
    if (text || files.length > 0)
      this.set({ text: text + this.text, files: [...files, ...this.files] });
  }

  /** With `offers`, files that are all plainly exports are offered for import instead. */
  attach(files: File[], offers?: ImportOffer): void {
    const add = async (): Promise<void> => {
      if (offers && (await (await import('../../../exchange/sniff')).areExports(files))) {
        offers.current = { files, attach: () => this.attach(files) };
        return;
      }
      const { readAttachment } = await import('../../../exchange/attachment');
      const read = await Promise.all(files.map(readAttachment));
      this.set({
        files: [...this.files, ...read.flatMap((result) => (result.ok ? result.value : []))],
      });
      this.attachErrors = read.flatMap((result) => (result.ok ? [] : result.message));
    };
    this.reading = this.reading
      .then(add)
      .catch(
        (error: unknown) =>
          (this.attachErrors = [`The files could not be attached: ${String(error)}`]),
      );
  }

  /** Puts another file in one's place, or none. */
  replace(file: DraftAttachment, other?: DraftAttachment): void {
    this.set({ files: this.files.flatMap((one) => (one === file ? (other ?? []) : one)) });
  }

  /** Takes out what has been sent, and gives what was added meanwhile. */
  without({ text, files }: Required<Draft>): Required<Draft> {
    return {
      text: this.text.startsWith(text) ? this.text.slice(text.length) : this.text,
      files: this.files.filter((file) => !files.includes(file)),
    };
  }

  #save(key: string, changes: Draft): void {
    this.#store.saveDraft(key, changes).then(
      () => (this.isUnsaved = false),
      () => (this.isUnsaved = true),
    );
  }
}
