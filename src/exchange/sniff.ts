const HEAD_BYTES = 16_384;

/**
 * Each entry lists keys that appear near the start of one kind of export, and hardly ever in other
 * data.
 */
const SIGNATURES = [
  [/"format"\s*:\s*"paddock"/],
  [/"mapping"\s*:\s*\{/, /"(create_time|author)"\s*:/],
  [/"(currNode|childrenIds|isCreatedByUser|exportAt|chat_messages|currentlySelected|is_rag)"\s*:/],
  [/"from"\s*:\s*"(human|gpt)"/, /"value"\s*:/],
  [/"role"\s*:\s*"(user|assistant|system|developer)"/, /"content"\s*:/],
];

/**
 * Whether files are clearly exports to import rather than attachments, judging only by how they
 * start.
 */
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
  // The signatures are ASCII, so dropping all other bytes makes them match in any encoding.
  const text = new TextDecoder().decode(bytes.filter((byte) => byte > 0 && byte < 0x80));
  return (
    /^\s*[[{]/.test(text) &&
    SIGNATURES.some((patterns) => patterns.every((pattern) => pattern.test(text)))
  );
}
