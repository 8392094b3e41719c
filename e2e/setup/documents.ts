import { PDFDocument } from 'pdf-lib';

const FILLER = 'The yard is swept, the water is changed, and the gates are checked at dusk.\n';

/** A PDF whose pages are alike, except that each of `facts` begins the page of its number. */
export async function makePdf(pageCount, facts = {}) {
  const pdf = await PDFDocument.create();
  const font = await pdf.embedFont('Helvetica');
  for (let page = 1; page <= pageCount; page++) {
    const text = `${facts[page] ?? `Day ${page}.`}\n${FILLER.repeat(20)}`;
    pdf.addPage().drawText(text, { font, x: 50, y: 780, size: 11, lineHeight: 14 });
  }
  return Buffer.from(await pdf.save());
}

export const asFile = (name, content) => ({ name, mimeType: '', buffer: Buffer.from(content) });
