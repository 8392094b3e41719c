const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
/** Code, formulas and addresses are in Latin letters in every language. */
const NOT_PROSE = /```[^]*?```|`[^`]*`|\$[^$\n]*\$|https?:\S+/g;

/** The direction of most of a block's words. The browser's own choice goes by the first letter alone. */
export function findDirection(markdown: string): 'ltr' | 'rtl' {
  if (!RIGHT_TO_LEFT.test(markdown)) return 'ltr';
  const words = markdown.replace(NOT_PROSE, ' ').match(/[\p{L}\p{M}]+/gu) ?? [];
  const rightToLeft = words.filter((word) => RIGHT_TO_LEFT.test(word)).length;
  return rightToLeft > 0 && rightToLeft * 2 >= words.length ? 'rtl' : 'ltr';
}
