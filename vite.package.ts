// Builds the `paddock` command and `paddock/testing`. All but Playwright is bundled, so the package has no dependencies.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { defineConfig, type Plugin } from 'vite';

const SOURCE = path.join(import.meta.dirname, 'src');
const TESTING = path.join(SOURCE, 'testing/index.ts');

/** Node's way of resolving needs the extensions that the source leaves out. */
const declarations = (): Plugin => ({
  name: 'declarations',
  generateBundle() {
    const { compilerOptions } = JSON.parse(
      readFileSync(path.join(SOURCE, '../tsconfig.json'), 'utf8'),
    );
    const wanted = {
      ...compilerOptions,
      noEmit: false,
      noCheck: true,
      declaration: true,
      emitDeclarationOnly: true,
    };
    const { options } = ts.convertCompilerOptionsFromJson(wanted, import.meta.dirname);
    ts.createProgram([TESTING], options).emit(undefined, (name, text) =>
      this.emitFile({
        type: 'asset',
        fileName: path.posix.join('types', ...path.relative(SOURCE, name).split(path.sep)),
        source: text.replace(/(from |import\()(['"])(\.[^'"]+)\2/g, '$1$2$3.js$2'),
      }),
    );
  },
});

export default defineConfig({
  plugins: [declarations()],
  publicDir: false,
  assetsInclude: ['**/*.wasm'],
  ssr: { noExternal: true, external: ['@playwright/test'] },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'bundle',
    emitAssets: true,
    license: { fileName: 'licences.md' },
    rolldownOptions: {
      checks: { bundlerTimings: false },
      input: {
        paddock: 'src/cli/main.ts',
        testing: TESTING,
        worker: 'src/sandbox/node/node-worker.ts',
      },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
});
