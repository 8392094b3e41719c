import { expect, test } from 'vitest';
import { condensePassages } from './condense';

const FOOTER = 'This page is reviewed once a year, and a copy is kept in the office.';
const passage = (page, text) => `<passage file="a.pdf" page="${page}">\n${text}\n</passage>\n`;

test('a long sentence of many pages is shown once, and a short one stays with each page', () => {
  const pages = ['Oakley', 'Mill', 'Ford'].map((yard, page) =>
    passage(page, `${yard}\n\nIt is free. ${FOOTER}`),
  );
  const condensed = condensePassages(`${pages.join('')}\nWhat is free?`);
  expect(condensed.split(FOOTER)).toHaveLength(2);
  expect(condensed).toContain(passage(2, 'Ford\nIt is free.'));
  expect(condensed).toMatch(/\nWhat is free\?$/);
});

test("a page's overlapping passages are joined, and the lines of a table stay apart", () => {
  const passages =
    passage(1, 'Hay costs $5. Oats are\ndear. Straw is cheap.') +
    passage(1, 'Straw is cheap. Prices\nHay | 5\nOats | 9');
  expect(condensePassages(passages)).toBe(
    passage(1, 'Hay costs $5. Oats are dear.\nStraw is cheap.\nPrices\nHay | 5\nOats | 9'),
  );
});
