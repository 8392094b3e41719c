import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { build, type Plugin, type Rolldown } from 'vite';

const frameScript = readFileSync(
  new URL('src/sandbox/python/frame-script.js', import.meta.url),
  'utf8',
);

const POLICY = [
  "default-src 'none'",
  // The hash admits the one script of the frame that Python runs in, which inherits this policy.
  `script-src 'self' 'wasm-unsafe-eval' 'sha256-${createHash('sha256').update(frameScript.trim().replaceAll('\r\n', '\n')).digest('base64')}'`,
  // Workers start from a blob, because only then do they inherit a policy set in a meta tag.
  "worker-src 'self' blob:",
  // The user may name any model server, and this list is fixed when the page loads.
  "connect-src 'self' http: https:",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' data:",
  "manifest-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** Builds only: the dev server's hot reload injects inline styles. */
export const contentSecurityPolicy = (): Plugin => ({
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: POLICY } },
  ],
});

/** Importing `module?classic` gives its text, bundled into one script with no imports. */
export const classicScripts = (): Plugin => ({
  name: 'classic-scripts',
  enforce: 'pre',
  async load(id) {
    if (!id.endsWith('?classic')) return undefined;
    const [{ output }] = (await build({
      configFile: false,
      logLevel: 'error',
      plugins: [
        {
          // Earlier than `define` acts, or Vite would inline every file named relative to the module.
          name: 'no-module-address',
          enforce: 'pre',
          transform: (code) => code.replaceAll('import.meta.url', 'location.href'),
        },
      ],
      build: {
        write: false,
        target: 'es2023',
        lib: { entry: id.slice(0, -'?classic'.length), formats: ['iife'], name: 'classic' },
      },
    })) as [Rolldown.RolldownOutput];
    return `export default ${JSON.stringify(output[0].code)};`;
  },
});
