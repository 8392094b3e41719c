import { existsSync, readFileSync } from 'node:fs';
import { utils, write } from '@e965/xlsx';
import { strToU8, zipSync } from 'fflate';
import { PDFDocument } from 'pdf-lib';
import { describe, expect, test } from 'vitest';
import { engine } from '../engine/engine.fixture';
import { readDocument } from '../engine/read-file';
import { extractHtml } from './html';

const read = (name, bytes) => readDocument(engine, name, new Blob([bytes]));
const textOf = async (name, bytes) => (await read(name, bytes)).value[0].attachment.text;

async function makePdf(...pages) {
  const pdf = await PDFDocument.create();
  for (const text of pages) pdf.addPage().drawText(text, { x: 50, y: 700, size: 11 });
  return pdf.save();
}

test('a PDF is known by its content, and its pages without text are named', async () => {
  const { value } = await read('notes', await makePdf('Oats at six.', '', 'Hay at noon.'));
  expect(value).toEqual([
    {
      attachment: { name: 'notes', kind: 'document', text: 'Oats at six.\f\fHay at noon.' },
      notes: ['These pages have no text, and may be pictures: 2.'],
    },
  ]);
});

test('HTML gives what a reader would see', async () => {
  const html = '<style>p{}</style><h1>Feed</h1><script>x()</script><p>Oats &amp; <b>hay</b></p>';
  expect(await textOf('a.html', html)).toMatch(/^(# )?Feed\n+Oats & hay$/);
});

test('a Word document gives its paragraphs and its tables', async () => {
  const paragraph = (text) => `<w:p><w:r><w:t>${text}</w:t></w:r></w:p>`;
  const row = ['Bess', '4'].map((text) => `<w:tc>${paragraph(text)}</w:tc>`).join('');
  const xml = `<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><w:body>${paragraph('Horses')}<w:tbl><w:tr>${row}</w:tr></w:tbl></w:body></w:document>`;
  expect(await textOf('a.docx', zipSync({ 'word/document.xml': strToU8(xml) }))).toMatch(
    /^Horses\n+.*Bess.*4/,
  );
});

test('each sheet of a workbook is a table, and its numbers are not read as text', async () => {
  const workbook = utils.book_new();
  const addSheet = (name, ...amounts) =>
    utils.book_append_sheet(
      workbook,
      utils.json_to_sheet(amounts.map((kg) => ({ item: 'oats', kg }))),
      name,
    );
  addSheet('May', 1.125, 2.375);
  addSheet('June', 7);
  const { value } = await read('feed.xlsx', write(workbook, { type: 'array' }));
  const sql = 'SELECT (SELECT sum(kg) FROM feed) AS may, sum(kg) AS june FROM feed_June';
  const result = await engine.query(
    value.map(({ attachment }) => attachment),
    sql,
  );
  expect(result.value.rows).toEqual([{ may: 3.5, june: 7 }]);
});

test.each([
  ['a.pdf', () => makePdf(''), 'probably a scan'],
  ['a.pdf', () => '%PDF-1.7 and no more', 'damaged PDF'],
  ['a.pdf', () => '', 'is empty'],
  ['a.pdf', () => new Uint8Array(50_000_001), 'over the limit of 50 MB'],
  ['a.docx', () => new Uint8Array([0xd0, 0xcf, 0x11, 0xe0, 0]), 'protected by a password'],
  ['a.docx', () => 'plain words', 'is damaged'],
  ['a.xlsx', () => zipSync({ 'a.txt': strToU8('a') }), 'neither a Word document nor a workbook'],
])('an unreadable %s is refused with its cause (%#)', async (name, make, cause) => {
  expect((await read(name, await make())).message).toContain(cause);
});

const SAMPLES = '../shared/data/pdf';

test('numbered lists keep their numbers, and nested lists their depth', () => {
  const html =
    '<ol start="3"><li>Shut<ul><li>Twice</ul><li>Lock<li value="9">Leave</ol><ol><li>Rest</ol><ol start="0"><li>Up</ol>';
  expect(extractHtml(html)).toBe('3. Shut\n  - Twice\n4. Lock\n9. Leave\n\n1. Rest\n\n0. Up');
});

describe.skipIf(!existsSync(SAMPLES))('PDFs that other programs wrote', () => {
  const readSample = (name) => read(name, readFileSync(`${SAMPLES}/${name}`));

  test.each([
    ['002-trivial-libre-office-writer.pdf', /^Lorem ipsum dolor sit amet/],
    ['google-doc-document.pdf', /^Example document\s+Beautiful is better/],
    ['habibi.pdf', /ح\p{M}*ب\p{M}*ي\p{M}*ب\p{M}*ي/u],
    [
      'multicolumn.pdf',
      /Abstract.*Lorem\sipsum\sdolor\ssit\samet,\sconsectetuer\sadipiscing\selit.*\f/s,
    ],
    ['pdflatex-4-pages.pdf', /^(Hello[^\f]+)(\f[^\f]+){3}$/],
  ])('%s is read', async (name, pattern) => {
    expect((await readSample(name)).value[0].attachment.text).toMatch(pattern);
  });

  test.each([
    ['grayscale-image.pdf', 'probably a scan'],
    ['libreoffice-writer-password.pdf', 'protected by a password'],
  ])('%s is refused', async (name, cause) => {
    expect((await readSample(name)).message).toContain(cause);
  });
});
