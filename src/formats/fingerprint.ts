/** A short hash, made of two 32-bit FNV-style hashes. It tells texts apart, but is not cryptographic. */
export function fingerprint(text: string): string {
  let [a, b] = [0x811c9dc5, 0x9e3779b9];
  for (let at = 0; at < text.length; at++) {
    a = Math.imul(a ^ text.charCodeAt(at), 0x01000193);
    b = Math.imul(b ^ text.charCodeAt(at), 0x5bd1e995);
  }
  return [a, b].map((hash) => (hash >>> 0).toString(32).padStart(7, '0')).join('');
}
