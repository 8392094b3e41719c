const HEAD_BYTES = 16_384;

/** Each is the keys that the start of one kind of export has, and that other data hardly ever does. */
const MARKS = [
  [/"format"\s*:\s*"paddock"/],
  [/"mapping"\s*:\s*\{/, /"(create_time|author)"\s*:/],
  [/"(currNode|childrenIds|isCreatedByUser|exportAt)"\s*:/],
  [/"role"\s*:\s*"(user|assistant|system|developer)"/, /"content"\s*:/],
];

/** Whether files are plainly meant for the import, going by their starts alone. */
export async function areExports(files: File[]): Promise<boolean> {
  return files.length > 0 && (await Promise.all(files.map(isExport))).every(Boolean);
}

async function isExport(file: File): Promise<boolean> {
  const head = await file
    .slice(0, HEAD_BYTES)
    .arrayBuffer()
    .catch(() => undefined);
  const bytes = new Uint8Array(head ?? []);
  // Office documents are ZIPs too.
  if (bytes[0] === 0x50 && bytes[1] === 0x4b) return /\.zip$/i.test(file.name);
  // The marks are ASCII, which is all that is left of any encoding without its other bytes.
  const text = new TextDecoder().decode(bytes.filter((byte) => byte > 0 && byte < 0x80));
  return /^\s*[[{]/.test(text) && MARKS.some((marks) => marks.every((mark) => mark.test(text)));
}
