/** The browser has taken the file over long before this. */
const LINK_LIFE_MS = 60_000;

export function download(name: string, content: BlobPart): void {
  // With a type of its own, a file could be opened as a page of this origin.
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE_MS);
}
