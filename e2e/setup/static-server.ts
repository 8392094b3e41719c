import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { listen } from '../../src/simulator/listen';

/** All that a browser insists on. Even WebAssembly comes as plain bytes. */
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
const SUB_FOLDER = '/some/folder/';

/** Serves a folder from below its root, with no header but the type. `misses` are the paths that it lacked. */
export async function servePlainly(folder) {
  const misses = [];
  const server = await listen(async ({ url }) => {
    const { pathname } = new URL(url);
    const name =
      pathname.startsWith(SUB_FOLDER) && (pathname.slice(SUB_FOLDER.length) || 'index.html');
    const bytes = name && (await readFile(path.join(folder, name)).catch(() => undefined));
    if (!bytes) return (misses.push(pathname), new Response(null, { status: 404 }));
    const type = TYPES[path.extname(name)] ?? 'application/octet-stream';
    return new Response(bytes, { headers: { 'content-type': type } });
  });
  return { ...server, url: server.url + SUB_FOLDER, misses };
}
