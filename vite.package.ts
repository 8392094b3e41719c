// Builds the `paddock` command, the library and `paddock/testing`. All but Playwright is bundled, so the package has no dependencies.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { defineConfig, type Plugin } from 'vite';

const SOURCE = path.join(import.meta.dirname, 'src');
const TESTING = path.join(SOURCE, 'testing/index.ts');
const LIBRARY = path.join(SOURCE, 'sdk/index.ts');
const ESBUILD_FILES = [
  'package.json',
  'LICENSE.md',
  'lib/main.js',
  'bin/esbuild',
  'esbuild.wasm',
  'wasm_exec.js',
  'wasm_exec_node.js',
];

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
    const write: ts.WriteFileCallback = (name, text) =>
      this.emitFile({
        type: 'asset',
        fileName: path.posix.join('types', ...path.relative(SOURCE, name).split(path.sep)),
        source: text.replace(/(from |import\()(['"])(\.[^'"]+)\2/g, '$1$2$3.js$2'),
      });
    ts.createProgram([TESTING], options).emit(undefined, write);
    // The library's types refer to nothing but each other.
    const libraryFiles = [LIBRARY, path.join(SOURCE, 'sdk/types.ts')];
    ts.createProgram(libraryFiles, { ...options, noResolve: true }).emit(undefined, write);
  },
});

/** The types of `host`, and the files of esbuild, which runs only from its own folder. */
const copiedFiles = (): Plugin => ({
  name: 'copied-files',
  generateBundle() {
    const copy = (from: string, fileName: string): unknown =>
      this.emitFile({
        type: 'asset',
        fileName,
        source: readFileSync(path.join(import.meta.dirname, from)),
      });
    copy('src/tools/host/host-api.d.ts', 'types/host.d.ts');
    for (const name of ESBUILD_FILES) copy(`node_modules/esbuild-wasm/${name}`, `esbuild/${name}`);
  },
});

export default defineConfig({
  plugins: [declarations(), copiedFiles()],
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
        library: LIBRARY,
        testing: TESTING,
        worker: 'src/sandbox/node/node-worker.ts',
        'document-worker': 'src/documents/worker/node-worker.ts',
      },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
});
