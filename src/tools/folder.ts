import type { BlobChanges, BlobStore } from './blob-store';

/** The limits on a chat's files, and also on a tool's stored values. */
export const FOLDER_LIMITS = { fileBytes: 20_000_000, bytes: 100_000_000, files: 1000 };

/** Gives an error message for the first name that is not a valid file name, if there is one. */
export function findFileNameError(names: Iterable<string>): string | undefined {
  const isValid = (name: string): boolean =>
    name.length <= 200 &&
    !/[\p{Cc}\\]/u.test(name) &&
    name.split('/').every((part) => !['', '.', '..'].includes(part));
  const invalid = [...names].find((name) => !isValid(name));
  return invalid === undefined
    ? undefined
    : `${JSON.stringify(invalid.slice(0, 200))} cannot be a file's name. Write it like notes.txt or data/2026.csv.`;
}

/** Gives an error message if these items do not fit within `FOLDER_LIMITS`. */
export function findQuotaError(items: { name: string; size: number }[]): string | undefined {
  const { fileBytes, bytes, files } = FOLDER_LIMITS;
  const tooLarge = items.find(({ size }) => size > fileBytes);
  if (tooLarge) return `${tooLarge.name} is over the limit of ${fileBytes / 1e6} MB.`;
  return items.length > files || items.reduce((sum, { size }) => sum + size, 0) > bytes
    ? `There is room for ${files} items and ${bytes / 1e6} MB in all.`
    : undefined;
}

/** Writes to a store, or throws if the store would then exceed `FOLDER_LIMITS`. */
export function writeWithinQuota(store: BlobStore, changes: BlobChanges): Promise<void> {
  return store.change(changes, (after) => {
    const error = findQuotaError([...after].map(([name, { size }]) => ({ name, size })));
    if (error) throw new RangeError(error);
  });
}

/** Writes to a chat's folder. Throws if a name is invalid or the folder would be too large. */
export async function writeFiles(folder: BlobStore, changes: BlobChanges): Promise<void> {
  const error = findFileNameError(changes.keys());
  if (error) throw new TypeError(error);
  await writeWithinQuota(folder, changes);
}
