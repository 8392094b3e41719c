/** What is copied from a chat or a README often comes in a Markdown fence. */
export function stripCodeFence(text: string): string {
  const opening = /^\s*```\w*[\r\n]/.exec(text)?.[0];
  const end = opening ? text.trimEnd() : '';
  return opening && end.endsWith('```') ? end.slice(opening.length, -3) : text;
}
