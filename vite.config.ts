import { svelte } from '@sveltejs/vite-plugin-svelte';
import type { Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { defineConfig } from 'vitest/config';

const PORT = 5747;

const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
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

/** A browser keeps one store for each port, so on another port the user's work seems to be gone. */
const warnOfOtherPort = (): Plugin => ({
  name: 'warn-of-other-port',
  configurePreviewServer({ httpServer, config }) {
    httpServer.once('listening', () => {
      const address = httpServer.address();
      const wanted = config.preview.port;
      if (typeof address !== 'object' || !wanted || address?.port === wanted) return;
      config.logger.warn(`What you saved on port ${wanted} stays there, and will not show here.`);
    });
  },
});

/** Kept for offline use only once they have been used. */
const OPTIONAL = ['**/{typeset,highlight}-*', '**/KaTeX_*'];

const offline = (): Plugin[] =>
  VitePWA({
    injectRegister: false,
    manifest: {
      name: 'Paddock',
      short_name: 'Paddock',
      theme_color: '#256b4a',
      icons: [
        { src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' },
        { src: 'icon.png', sizes: '512x512', type: 'image/png' },
      ],
    },
    workbox: {
      globPatterns: ['**/*.{html,js,css,wasm}', '**/*-latin-wght-*.woff2'],
      globIgnores: OPTIONAL,
      navigateFallbackDenylist: [/\.\w+$/],
      clientsClaim: true,
      runtimeCaching: [
        {
          urlPattern: ({ sameOrigin, url }) => sameOrigin && url.pathname.includes('/assets/'),
          handler: 'CacheFirst',
          options: {
            cacheName: 'optional',
            expiration: { maxEntries: 100, purgeOnQuotaError: true },
            matchOptions: { ignoreVary: true },
          },
        },
      ],
    },
  });

export default defineConfig({
  base: './',
  plugins: [svelte(), contentSecurityPolicy(), offline(), warnOfOtherPort()],
  build: { target: 'es2023', assetsInlineLimit: 0 },
  worker: { format: 'es' },
  preview: { host: '127.0.0.1', port: PORT },
  test: {
    projects: [
      { extends: true, test: { name: 'unit', include: ['src/**/*.test.ts', '*.test.js'] } },
      { test: { name: 'live', include: ['e2e/live/*.test.ts'], testTimeout: 300_000 } },
    ],
  },
});
