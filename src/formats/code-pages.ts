/** The code pages that a browser can read and people still have. */
export const CODE_PAGES = [
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'windows-1253',
  'windows-1254',
  'windows-1255',
  'windows-1256',
  'windows-1257',
  'windows-874',
  'iso-8859-2',
  'iso-8859-5',
  'iso-8859-7',
  'koi8-r',
  'macintosh',
  'shift_jis',
  'euc-jp',
  'euc-kr',
  'gb18030',
  'big5',
];

const DETECTION_BYTES = 65_536;

/** Guesses the encoding of text that is not valid Unicode. */
export async function guessCodePage(bytes: Uint8Array): Promise<string> {
  // UTF-8 with a few damaged bytes is still UTF-8. A code page hardly ever forms a valid sequence.
  const lenient = new TextDecoder().decode(bytes);
  const countMatches = (pattern: RegExp): number => lenient.match(pattern)?.length ?? 0;
  if (countMatches(/[^\0-\x7f\uFFFD]/g) > countMatches(/\uFFFD/g) * 3) return 'utf-8';

  const { analyse } = await import('chardet');
  // The sample starts at the first line that is not ASCII, since only such lines tell code pages apart.
  const firstNonAscii = bytes.findIndex((byte) => byte > 0x7f);
  const lineStart = bytes.lastIndexOf(0x0a, firstNonAscii);
  const start = Math.max(0, Math.min(lineStart, bytes.length - DETECTION_BYTES));
  const names = analyse(bytes.subarray(start, start + DETECTION_BYTES)).map(({ name }) =>
    name
      .toLowerCase()
      .replace(/^iso-8859-1$/, 'windows-1252')
      .replace(/^iso-8859-9$/, 'windows-1254'),
  );
  return names.find((name) => CODE_PAGES.includes(name)) ?? 'windows-1252';
}

export const describeGuess = (encoding: string): string =>
  `It is not Unicode, and was read as ${encoding}.`;
