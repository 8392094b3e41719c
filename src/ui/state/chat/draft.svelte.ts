import type { DocumentEngine } from '../../../documents/engine/engine';
import type { DraftAttachment } from '../../../exchange/attachment';
import type { Draft } from '../../../store/database';
import type { Store } from '../../../store/store';
import type { ImportOffers } from '../import/offer.svelte';

interface DraftDependencies {
  store: Store;
  documents: () => Promise<DocumentEngine>;
}

/** The key under which the draft of a new, unsaved chat is stored. */
export const NEW_CHAT_DRAFT_KEY = '';

/**
 * The text and files in a chat's composer. Every change is saved at once, so that it survives a
 * reload.
 */
export class DraftState {
  #text: string;
  #files: DraftAttachment[];
  #attachErrors = $state.raw<string[]>([]);
  #isUnsaved = false;
  #reading: Promise<unknown> = Promise.resolve();
  #pendingReads = $state(0);
  readonly #deps: DraftDependencies;
  readonly #key: () => string;
  /** The writes that wait for `release`, by key. */
  #held?: Record<string, Draft>;

  constructor(deps: DraftDependencies, key: () => string, { text = '', files = [] }: Draft) {
    this.#deps = deps;
    this.#key = key;
    this.#text = $state(text);
    this.#files = $state.raw(files);
  }

  get text(): string {
    return this.#text;
  }

  get files(): DraftAttachment[] {
    return this.#files;
  }

  /** Why files could not be attached. */
  get attachErrors(): readonly string[] {
    return this.#attachErrors;
  }

  /** Whether the latest write failed, in which case closing the chat would lose the draft. */
  get isUnsaved(): boolean {
    return this.#isUnsaved;
  }

  get isReading(): boolean {
    return this.#pendingReads > 0;
  }

  /** Settles when the files that are being read have been added. */
  get reading(): Promise<unknown> {
    return this.#reading;
  }

  set(changes: Draft): void {
    this.#text = changes.text ?? this.#text;
    this.#files = changes.files ?? this.#files;
    this.#attachErrors = [];
    const key = this.#key();
    if (this.#held) this.#held[key] = { ...this.#held[key], ...changes };
    else this.#save(key, changes);
  }

  /**
   * Postpones writes until `release`. While a sent message is not saved yet, the stored draft is
   * its only copy.
   */
  hold(): void {
    this.#held ??= {};
  }

  release(): void {
    for (const [key, changes] of Object.entries(this.#held ?? {})) this.#save(key, changes);
    this.#held = undefined;
  }

  /** Merges in a stored draft that was still being read when the composer appeared. */
  restore({ text = '', files = [] }: Draft): void {
    if (text || files.length > 0)
      this.set({ text: text + this.#text, files: [...files, ...this.#files] });
  }

  /** Attaches files. With `offers`, files that all look like exports are offered for import instead. */
  attach(files: File[] | Promise<File[]>, offers?: ImportOffers): void {
    this.#pendingReads++;
    this.#reading = this.#reading
      .then(async () => this.#readFiles(await files, offers))
      .catch((error: unknown) => {
        this.#attachErrors = [`The files could not be attached: ${String(error)}`];
      })
      .finally(() => this.#pendingReads--);
  }

  /** Replaces an attached file, or removes it if no replacement is given. */
  replace(file: DraftAttachment, replacement?: DraftAttachment): void {
    const files = this.#files.map((current) => (current === file ? replacement : current));
    this.set({ files: files.filter((current) => current !== undefined) });
  }

  /** Returns the draft without the part that has been sent, which leaves whatever was added meanwhile. */
  without({ text, files }: Required<Draft>): Required<Draft> {
    return {
      text: this.#text.startsWith(text) ? this.#text.slice(text.length) : this.#text,
      files: this.#files.filter((file) => !files.includes(file)),
    };
  }

  async #readFiles(files: File[], offers?: ImportOffers): Promise<void> {
    if (offers) {
      const { areExports } = await import('../../../exchange/sniff');
      if (await areExports(files)) return offers.offer({ files, attach: () => this.attach(files) });
    }
    const { readAttachments } = await import('../../../exchange/attachment');
    const { attached, errors } = await readAttachments(files, this.#deps.documents);
    this.set({ files: [...this.#files, ...attached] });
    this.#attachErrors = errors;
  }

  #save(key: string, changes: Draft): void {
    this.#deps.store.saveDraft(key, changes).then(
      () => (this.#isUnsaved = false),
      () => (this.#isUnsaved = true),
    );
  }
}
