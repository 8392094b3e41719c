import type { BlobChanges, Blobs, BlobStore } from '../../../tools/blob-store';

/** A chat's files. Its `version` goes up whenever they change. */
export class ChatFolder implements BlobStore {
  #version = $state(0);
  readonly #blobs: BlobStore;
  readonly #storeChat: () => Promise<void>;

  /** `keepChat` stores the chat if it is new, so that no file is left without one. */
  constructor(shelf: BlobStore, keepChat: () => Promise<void>) {
    this.#blobs = shelf;
    this.#storeChat = keepChat;
  }

  get version(): number {
    return this.#version;
  }

  all(): Promise<Blobs> {
    return this.#blobs.all();
  }

  get(name: string): Promise<Blob | undefined> {
    return this.#blobs.get(name);
  }

  async change(changes: BlobChanges, check?: (after: Blobs) => void): Promise<void> {
    await this.#blobs.change(changes, check);
    await this.#storeChat();
    this.markChanged();
  }

  markChanged(): void {
    this.#version++;
  }
}
