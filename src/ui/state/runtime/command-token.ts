const KEY = 'paddock-token';

/** Moves the token that `paddock serve` put into the address to this browser's storage, so that it is in no bookmark or shared link. */
export function takeTokenFromAddress(): boolean {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (!token) return false;
  localStorage.setItem(KEY, token);
  history.replaceState(null, '', '#/');
  return true;
}

/** Present only if this browser has been given access to a `paddock serve` with `--mcp` or `--with`. */
export function readCommandToken(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    // The browser refuses all storage, which the first screen reports.
    return null;
  }
}

export function forgetCommandToken(): void {
  localStorage.removeItem(KEY);
}
