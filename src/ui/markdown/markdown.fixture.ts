import fc from 'fast-check';

const FRAGMENTS = [
  ...[
    'word',
    'two words',
    '**',
    '*',
    '_',
    '`',
    '~~',
    '[a](http://a.example)',
    '[a]: b',
    '[a]',
    '\n[a]: http://a.example',
    '\n[^a]: ',
    '<br>',
    '~',
    '<b>',
    '🐴',
    '&amp;',
    '$',
    '$x$',
    '\\(y\\)',
  ],
  ...['\n', '\n', '\n\n', '\n\n', '\r\n', ' ', '  ', '    ', '\t'],
  ...[
    '\n# ',
    '\n- ',
    '\n- [x] ',
    '\n1. ',
    '\n2) ',
    '\n> ',
    '\n---',
    '\n===',
    '\n```',
    '\n```js\n',
    '\n~~~\n',
    '\n$$\n',
    '\n\\[\n',
    '\\]',
  ],
  ...['\n| a | b |\n|---|:-:|\n', '| 1 | 2 |', '|', '-'],
];

/** Generates Markdown, well formed or not, with many boundaries between kinds of block. */
export const MARKDOWN = fc
  .array(fc.constantFrom(...FRAGMENTS), { maxLength: 50, size: 'max' })
  .map((parts) => parts.join(''));
