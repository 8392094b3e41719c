/** A number with its noun, as in "1 call" or "1,200 calls". */
export function countOf(number: number, one: string, many = `${one}s`): string {
  // The first use of a locale takes longer than drawing the whole first screen.
  const written = number < 1000 ? number : number.toLocaleString('en');
  return `${written} ${number === 1 ? one : many}`;
}
