import type { BlobChanges, Blobs, BlobStore } from '../../../tools/blob-store';

/** A chat's files. `version` increases with every change, so that views know to read them again. */
export class ChatFolder implements BlobStore {
  #version = $state(0);
  readonly #blobs: BlobStore;
  readonly #storeChat: () => Promise<void>;

  /** `storeChat` stores the chat if it is new, so that no file is left without one. */
  constructor(blobs: BlobStore, storeChat: () => Promise<void>) {
    this.#blobs = blobs;
    this.#storeChat = storeChat;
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
