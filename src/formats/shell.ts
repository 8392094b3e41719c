/** Quotes any text so that a POSIX shell reads it as one literal word. */
export const quoteForShell = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
