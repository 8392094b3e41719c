import type { Result } from './result';

/** The first bytes of files that are often mistaken for text, with the words that complete "The file is …". */
const SIGNATURES: [string, number[]][] = [
  ['a ZIP archive', [0x50, 0x4b, 0x03, 0x04]],
  ['a gzip archive', [0x1f, 0x8b]],
  ['a PDF', [0x25, 0x50, 0x44, 0x46, 0x2d]],
  ['an image', [0x89, 0x50, 0x4e, 0x47]],
  ['an image', [0xff, 0xd8, 0xff]],
  ['in UTF-32', [0xff, 0xfe, 0, 0]],
  ['in UTF-32', [0, 0, 0xfe, 0xff]],
];

const SAMPLE_BYTES = 1024;

/** Reads UTF-8 and UTF-16, with or without a byte-order mark. Other encodings are refused, because they cannot be recognised with certainty. */
export function decodeText(bytes: Uint8Array): Result<string> {
  const kind = recogniseNonText(bytes);
  if (kind) return { ok: false, message: `The file is ${kind}, not text in UTF-8 or UTF-16.` };
  const encoding = detectEncoding(bytes);
  try {
    return {
      ok: true,
      value: new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/^\uFEFF+/, ''),
    };
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    const line = lineNumberAt(text, text.indexOf('\uFFFD'));
    return {
      ok: false,
      message: `Line ${line} is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`,
    };
  }
}

/** Whether the bytes have a known binary signature, or too many control characters to be text. */
export function isBinary(bytes: Uint8Array): boolean {
  if (recogniseNonText(bytes)) return true;
  const sample = new TextDecoder(detectEncoding(bytes)).decode(bytes.subarray(0, SAMPLE_BYTES * 8));
  const controls = sample.replace(/\P{Cc}|[\s\x85]/gu, '').replaceAll('\x1b', '');
  return controls.length > 1 + sample.length / 50;
}

function recogniseNonText(bytes: Uint8Array): string | undefined {
  return SIGNATURES.find(([, start]) => start.every((byte, at) => bytes[at] === byte))?.[0];
}

function detectEncoding(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a byte-order mark, UTF-16 is recognised by the zero byte in each Latin letter, digit and space.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = (side: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === side).length;
  const even = zeros(0);
  const odd = zeros(1);
  if (Math.abs(even - odd) <= sample.length / 8) return 'utf-8';
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function lineNumberAt(text: string, index: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < index; at = text.indexOf('\n', at + 1)) line++;
  return line;
}
