import { svelte } from '@sveltejs/vite-plugin-svelte';
import type { Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { defineConfig } from 'vitest/config';
import manifest from './package.json' with { type: 'json' };
import { CHUNKS, TREESHAKE } from './vite.chunks.ts';
import { licences } from './vite.licences.ts';
import { classicScripts, contentSecurityPolicy } from './vite.plugins.ts';

/** Kept for offline use only once they have been used. */
const OPTIONAL = [
  '**/{typeset,highlight,python,pyodide,mcp,engine,wllama,flite,microphone,ort,workbook,pdf,word,sqlite,database}*',
  '**/silero*/*',
  '**/KaTeX_*',
];

/** The speech detector finds these by their names, so the folder has the version in place of a hash. */
const SILERO_ASSETS = `assets/silero-${manifest.devDependencies['@ricky0123/vad-web']}/[name][extname]`;

function placeOf(name: string): string {
  if (/^(silero_vad|vad\.worklet)/.test(name)) return SILERO_ASSETS;
  // Many static servers do not know .mjs, and a browser runs no module of another type.
  return `assets/[name]-[hash]${name.endsWith('.mjs') ? '.js' : '[extname]'}`;
}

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

const UNIT = {
  include: ['src/**/*.test.ts', '*.test.js'],
  setupFiles: ['fast-check.setup.js'],
  // No unit test is timed, so a busy machine must not fail one.
  testTimeout: 60_000,
};
const MOCKING = ['src/ui/{voice,state/models}/*.test.ts', 'src/models/tab/engine.test.ts'];

const { gather, write } = licences();

export default defineConfig({
  base: './',
  plugins: [svelte(), classicScripts(), contentSecurityPolicy(), write, offline()],
  build: {
    target: 'es2023',
    cssTarget: ['chrome120', 'firefox128', 'safari17'],
    modulePreload: { polyfill: false },
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 2000,
    rolldownOptions: {
      checks: { bundlerTimings: false },
      treeshake: TREESHAKE,
      output: {
        codeSplitting: { groups: CHUNKS },
        assetFileNames: ({ names: [name = ''] }) => placeOf(name),
      },
    },
  },
  worker: {
    format: 'es',
    plugins: () => [gather],
    rolldownOptions: { checks: { bundlerTimings: false } },
  },

  test: {
    projects: [
      // Loading the modules again for each file would double the time, and only mocks need that.
      { extends: true, test: { ...UNIT, name: 'unit', exclude: MOCKING, isolate: false } },
      { extends: true, test: { ...UNIT, name: 'unit-mocking', include: MOCKING } },
      { test: { name: 'live', include: ['e2e/live/*.test.ts'], testTimeout: 300_000 } },
    ],
  },
});
