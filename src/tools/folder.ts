import type { BlobChanges, BlobStore } from './blob-store';

export const FOLDER_LIMITS = { fileBytes: 20_000_000, bytes: 100_000_000, files: 1000 };

/** Why one of these texts cannot be the name of a file, if one cannot. */
export function findFileNameError(names: Iterable<string>): string | undefined {
  const isPlain = (name: string): boolean =>
    name.length <= 200 &&
    !/[\p{Cc}\\]/u.test(name) &&
    name.split('/').every((part) => !['', '.', '..'].includes(part));
  const odd = [...names].find((name) => !isPlain(name));
  return odd === undefined
    ? undefined
    : `${JSON.stringify(odd.slice(0, 200))} cannot be a file's name. Write it like notes.txt or data/2026.csv.`;
}

/** Why a shelf cannot hold all of these, if it cannot. */
export function findQuotaError(items: { name: string; size: number }[]): string | undefined {
  const { fileBytes, bytes, files } = FOLDER_LIMITS;
  const large = items.find(({ size }) => size > fileBytes);
  if (large) return `${large.name} is over the limit of ${fileBytes / 1e6} MB.`;
  return items.length > files || items.reduce((sum, { size }) => sum + size, 0) > bytes
    ? `There is room for ${files} items and ${bytes / 1e6} MB in all.`
    : undefined;
}

/** Writes to a shelf within the limits, or throws. */
export function writeWithinQuota(shelf: BlobStore, changes: BlobChanges): Promise<void> {
  return shelf.change(changes, (after) => {
    const fault = findQuotaError([...after].map(([name, { size }]) => ({ name, size })));
    if (fault) throw new RangeError(fault);
  });
}

export async function writeFiles(folder: BlobStore, changes: BlobChanges): Promise<void> {
  const fault = findFileNameError(changes.keys());
  if (fault) throw new TypeError(fault);
  await writeWithinQuota(folder, changes);
}
