import { getDocumentProxy } from 'unpdf';
import { PAGE_BREAK } from '../../agent';
import { errorMessage, InputError } from '../../formats/result';
import { DOCUMENT_LIMITS, formatCount } from '../limits';

/** A run of text on a page. `transform` ends with its x and y. */
interface Run {
  str: string;
  transform: number[];
  height: number;
  hasEOL: boolean;
}

type Page = Awaited<ReturnType<Awaited<ReturnType<typeof getDocumentProxy>>['getPage']>>;

const MAX_LISTED_PAGES = 10;
const RIGHT_TO_LEFT_WORD = /[\p{scx=Arabic}\p{scx=Hebrew}]{3,}/gu;

// PDF.js needs this method for fonts, and Node 20 lacks it.
if (!('transferToFixedLength' in ArrayBuffer.prototype))
  Object.defineProperty(ArrayBuffer.prototype, 'transferToFixedLength', {
    value(this: ArrayBuffer, length?: number) {
      return this.slice(0, length);
    },
  });

/** Gives the pages in order, with `PAGE_BREAK` between them. Throws an `InputError` that names the cause. */
export async function extractPdf(bytes: Uint8Array): Promise<{ text: string; notes: string[] }> {
  const pdf = await getDocumentProxy(bytes, { verbosity: 0 }).catch((error: unknown) => {
    const needsPassword = error instanceof Error && error.name === 'PasswordException';
    throw new InputError(
      needsPassword
        ? 'It is protected by a password. Save a copy without one.'
        : `It is a damaged PDF: ${errorMessage(error)}`,
    );
  });
  try {
    if (pdf.numPages > DOCUMENT_LIMITS.pages)
      throw new InputError(
        `It has ${formatCount(pdf.numPages)} pages, and the limit is ${formatCount(DOCUMENT_LIMITS.pages)}.`,
      );
    const pages: (string | undefined)[] = [];
    for (let number = 1; number <= pdf.numPages; number++)
      pages.push(
        await pdf
          .getPage(number)
          .then(readPage)
          .catch(() => undefined),
      );
    if (!pages.some(Boolean))
      throw new InputError(
        pages.includes(undefined)
          ? 'It is a damaged PDF: its pages cannot be read.'
          : 'It has no text, so it is probably a scan or a picture. Run it through OCR first.',
      );
    const notes = [
      ...notePages(pages, undefined, 'These pages are damaged, and were not read'),
      ...notePages(pages, '', 'These pages have no text, and may be pictures'),
    ];
    return { text: pages.map((page = '') => page).join(PAGE_BREAK), notes };
  } finally {
    await pdf.loadingTask.destroy();
  }
}

async function readPage(page: Page): Promise<string> {
  const runs = (await page.getTextContent()).items.filter((item) => 'str' in item);
  const text = joinRuns(runs);
  return tidyText(
    runs.some(({ dir }) => dir === 'rtl') ? await restoreWordGlyphs(page, text) : text,
  );
}

/**
 * PDF.js reverses right-to-left text letter by letter, to get from drawing order to reading order. One
 * glyph may stand for a whole word, whose letters were in reading order already. Such words are turned back.
 */
async function restoreWordGlyphs(page: Page, text: string): Promise<string> {
  const operands: unknown[] = (await page.getOperatorList()).argsArray.flat(2);
  const words = operands.flatMap(
    (glyph) => (glyph as { unicode?: string } | null)?.unicode?.match(RIGHT_TO_LEFT_WORD) ?? [],
  );
  return [...new Set(words)].reduce(
    (restored, word) => restored.replaceAll(Array.from(word).reverse().join(''), word),
    text,
  );
}

function notePages(pages: (string | undefined)[], wanted: '' | undefined, note: string): string[] {
  const numbers = pages.flatMap((page, index) => (page === wanted ? index + 1 : []));
  const more =
    numbers.length > MAX_LISTED_PAGES ? `, and ${numbers.length - MAX_LISTED_PAGES} more` : '';
  return numbers.length > 0
    ? [`${note}: ${numbers.slice(0, MAX_LISTED_PAGES).join(', ')}${more}.`]
    : [];
}

/** Programs write a page's text in reading order, one column after the other, so that order is kept. */
function joinRuns(runs: readonly Run[]): string {
  let text = '';
  let last: Run | undefined;
  let isLineEnded = false;
  for (const run of runs) {
    if (run.str.trim() && last) {
      const drop = (last.transform[5] ?? 0) - (run.transform[5] ?? 0);
      const lineHeight = Math.max(run.height, last.height);
      if (drop > lineHeight * 1.7) text += '\n\n';
      else if (isLineEnded || Math.abs(drop) > lineHeight) text += '\n';
    }
    text += run.str;
    if (run.str.trim()) [last, isLineEnded] = [run, false];
    isLineEnded ||= run.hasEOL;
  }
  return text;
}

function tidyText(text: string): string {
  return (
    text
      // Ligatures and the joined forms of Arabic become the plain letters that a person would search for.
      .replace(/[\uFB00-\uFDFF\uFE70-\uFEFC]+/g, (forms) => forms.normalize('NFKC'))
      .replace(/[^\P{Cc}\n]/gu, ' ')
      .replace(/ +/g, ' ')
      .replace(/ ?\n ?/g, '\n')
      .replace(/(?<=\p{Ll})[-\u00ad\u2010]\n(?=\p{Ll})/gu, '')
      .trim()
  );
}
