import type { BlobChanges, Blobs, BlobStore } from '../../tools/blob-store';

/** A chat's files. Its `version` goes up whenever they change. */
export class Folder implements BlobStore {
  #version = $state(0);
  readonly #shelf: BlobStore;
  readonly #keepChat: () => Promise<void>;

  /** `keepChat` stores the chat if it is new, so that no file is left without one. */
  constructor(shelf: BlobStore, keepChat: () => Promise<void>) {
    this.#shelf = shelf;
    this.#keepChat = keepChat;
  }

  get version(): number {
    return this.#version;
  }

  all(): Promise<Blobs> {
    return this.#shelf.all();
  }

  get(name: string): Promise<Blob | undefined> {
    return this.#shelf.get(name);
  }

  async change(changes: BlobChanges, check?: (after: Blobs) => void): Promise<void> {
    await this.#shelf.change(changes, check);
    await this.#keepChat();
    this.changed();
  }

  changed(): void {
    this.#version++;
  }
}
