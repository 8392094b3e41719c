/** Lists the files of dropped folders, at any depth. Each is named by its path. */
export async function listDroppedFiles(entries: readonly FileSystemEntry[]): Promise<File[]> {
  const files: File[] = [];
  for (const entry of entries) {
    if (entry.isFile) {
      const file = await new Promise<File>((resolve, reject) =>
        (entry as FileSystemFileEntry).file(resolve, reject),
      );
      files.push(new File([file], entry.fullPath.slice(1), { type: file.type }));
    } else
      files.push(...(await listDroppedFiles(await listEntries(entry as FileSystemDirectoryEntry))));
  }
  return files;
}

/** The browser gives a folder's entries in batches, and then an empty batch. */
async function listEntries(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return entries.filter(({ name }) => !name.startsWith('.'));
    entries.push(...batch);
  }
}
