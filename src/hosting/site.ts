import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { listen, type LocalServer, type UpgradeHandler } from '../simulator/listen';

const CONTENT_TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
  '.txt': 'text/plain; charset=utf-8',
};

/**
 * Cross-origin isolation lets the in-tab model use threads. `require-corp` is not used, because it
 * would block the probe that tells a refused origin from a server that is down.
 */
const ISOLATION_HEADERS = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'credentialless',
};

/**
 * Serves the built app on loopback. A URL is looked up in the list of files, and is never turned
 * into a path.
 */
export async function serveSite(
  folder: string,
  port: number,
  onUpgrade?: UpgradeHandler,
): Promise<LocalServer> {
  const names = await readdir(folder, { recursive: true });
  const files = new Map(
    names.map((name) => [`/${name.replaceAll(path.sep, '/')}`, path.join(folder, name)]),
  );
  return listen(
    async ({ method, url }) => {
      if (method !== 'GET' && method !== 'HEAD')
        return new Response(null, { status: 405, headers: { allow: 'GET, HEAD' } });
      const { pathname } = new URL(url);
      const file = files.get(pathname === '/' ? '/index.html' : pathname);
      const bytes = file && (await readFile(file).catch(() => undefined));
      if (!file || !bytes) return new Response('Not found', { status: 404 });
      const headers = {
        'content-type': CONTENT_TYPES[path.extname(file)] ?? 'application/octet-stream',
        'cache-control': pathname.startsWith('/assets/')
          ? 'max-age=31536000, immutable'
          : 'no-cache',
        'x-content-type-options': 'nosniff',
        ...ISOLATION_HEADERS,
      };
      return new Response(bytes, { headers });
    },
    port,
    onUpgrade,
  );
}
