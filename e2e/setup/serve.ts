import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { build } from 'vite';
import { serveSite as serveFolder } from '../../src/hosting/site';
import { contentSecurityPolicy } from '../../vite.plugins';

const ROOT = path.join(import.meta.dirname, '../..');
const SITES = path.join(ROOT, 'node_modules/.cache/sites');

/** Builds a site for production, and serves it on a free port of loopback. */
export async function serveSite(name, config = {}) {
  const outDir = path.join(SITES, name);
  await build({
    root: ROOT,
    logLevel: 'warn',
    ...config,
    build: { outDir, emptyOutDir: true, target: 'es2023' },
  });
  const { url, close } = await serveFolder(outDir, 0);
  return { url: `${url}/`, outDir, close };
}

/** Lays out the package around the site, as `npm run prepare` does in the project's own folder. */
async function buildPackage(folder) {
  const configFile = path.join(ROOT, 'vite.package.ts');
  await build({
    root: ROOT,
    configFile,
    logLevel: 'warn',
    build: { outDir: path.join(folder, 'bundle'), emptyOutDir: true },
  });
  // Packing would build it all again, and this folder has no source.
  const { scripts, ...manifest } = JSON.parse(
    await readFile(path.join(ROOT, 'package.json'), 'utf8'),
  );
  await writeFile(path.join(folder, 'package.json'), JSON.stringify(manifest));
  return folder;
}

export default async function () {
  const app = await serveSite('paddock/dist');
  const sandbox = await serveSite('sandbox', {
    root: path.join(ROOT, 'e2e/sandbox-page'),
    configFile: false,
    plugins: [contentSecurityPolicy()],
    worker: { format: 'es' },
  });
  process.env.APP_URL = app.url;
  process.env.APP_FOLDER = app.outDir;
  process.env.PACKAGE_FOLDER = await buildPackage(path.dirname(app.outDir));
  process.env.SANDBOX_URL = sandbox.url;
  return () => Promise.all([app.close(), sandbox.close()]);
}
