export type Blobs = Map<string, Blob>;

/** Blobs to write, by name. A name that maps to `undefined` is removed. */
export type BlobChanges = Map<string, Blob | undefined>;

/** Named blobs that belong to one owner: a chat's files, or a tool's values. */
export interface BlobStore {
  all(): Promise<Blobs>;
  get(name: string): Promise<Blob | undefined>;
  /**
   * Makes all the changes or none. `check` is given what the store would then hold, and can throw
   * to refuse.
   */
  change(changes: BlobChanges, check?: (after: Blobs) => void): Promise<void>;
}

export function withChanges(blobs: Blobs, changes: BlobChanges): Blobs {
  const after = new Map(blobs);
  for (const [name, blob] of changes) {
    if (blob) after.set(name, blob);
    else after.delete(name);
  }
  return after;
}

export function createMemoryBlobStore(blobs: Blobs = new Map()): BlobStore {
  return {
    all: () => Promise.resolve(new Map(blobs)),
    get: (name) => Promise.resolve(blobs.get(name)),
    change: (changes, check) =>
      Promise.resolve().then(() => {
        const after = withChanges(blobs, changes);
        check?.(after);
        blobs = after;
      }),
  };
}
