/** How long the object URL stays valid. The browser needs far less to start the download. */
const LINK_LIFE_MS = 60_000;

export function download(name: string, content: BlobPart): void {
  // With its real type, a file could be opened as a page of this origin.
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE_MS);
}
