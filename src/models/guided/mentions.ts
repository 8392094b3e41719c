/** Finds codes and names in a text. */

/** Whether a text has an email address, or a word that mixes capital letters and digits as most codes do. */
export function hasCodeOrEmail(text: string): boolean {
  return /\S@\S+\.\S|\b\p{Lu}+-?\d{2}/u.test(text);
}

/** Whether a text has two capitalised words in a row, as a full name does. */
export function hasFullName(text: string): boolean {
  return /\p{Lu}\p{Ll}+\.? \p{Lu}\p{Ll}/u.test(text);
}

/** The codes in a text, such as "AB-123". A code may have two parts, as postcodes and number plates do. */
export function findCodes(text: string): string[] {
  return [...new Set(text.match(/\b[A-Z]+-?\d[A-Z\d-]*( \d?[A-Z]{2,3})?\b/g))];
}
