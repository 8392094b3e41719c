/**
 * Makes an id from the time and 60 random bits, so that ids sort by age. `crypto.randomUUID` gives
 * ids that do not sort, and is missing from pages that are served over plain HTTP on a LAN.
 */
export function newId(): string {
  const random = Array.from(crypto.getRandomValues(new Uint8Array(12)), (byte) =>
    (byte % 32).toString(32),
  );
  return Date.now().toString(32) + random.join('');
}
