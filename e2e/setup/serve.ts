import path from 'node:path';
import { build, preview } from 'vite';
import { contentSecurityPolicy } from '../../vite.plugins';

const ROOT = path.join(import.meta.dirname, '../..');

/** Builds a site for production, and serves it on a free port of loopback. */
export async function serveSite(name, config = {}) {
  const outDir = path.join(ROOT, 'node_modules/.cache/sites', name);
  const shared = { root: ROOT, logLevel: 'warn', ...config };
  await build({ ...shared, build: { outDir, emptyOutDir: true, target: 'es2023' } });
  const server = await preview({
    ...shared,
    build: { outDir },
    preview: { host: '127.0.0.1', port: 0 },
  });
  return {
    url: `http://127.0.0.1:${server.httpServer.address().port}/`,
    outDir,
    close: () => server.close(),
  };
}

export default async function () {
  const app = await serveSite('app');
  const sandbox = await serveSite('sandbox', {
    root: path.join(ROOT, 'e2e/sandbox-page'),
    configFile: false,
    plugins: [contentSecurityPolicy()],
    worker: { format: 'es' },
  });
  process.env.APP_URL = app.url;
  process.env.APP_FOLDER = app.outDir;
  process.env.SANDBOX_URL = sandbox.url;
  return () => Promise.all([app.close(), sandbox.close()]);
}
