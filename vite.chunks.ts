import type { Rolldown } from 'vite';

/**
 * The chunks that load on demand, in the order that a visit needs them. Each chunk also takes the
 * modules that it imports, unless an earlier chunk has them. Without these groups the bundler makes
 * a file for every set of importers, and the first turn waits for forty requests.
 */
const LAZY_CHUNKS = {
  servers: /src\/models\/connection\.ts/,
  transcript:
    /src\/(ui\/(transcript\/|composer\/|browser\/|shell\/(after-start|EvictionWarning)|state\/chat\/announcement|kit\/(?!CodeEditor|code-editor|Diff|LineChart|plot))|workbench\/library\/starters|store\/search)|node_modules\/(lucide|svelte)\//,
  turn: /src\/(ui\/state\/(runtime\/page-runtime|telemetry\/telemetry)|workbench\/turn\/start-turn|models\/connect\.ts|sandbox\/browser)/,
  sharing: /src\/ui\/sharing\//,
  editors: /src\/ui\/(library|tools|chat|files)\//,
};

export const CHUNKS: Rolldown.CodeSplittingGroup[] = [
  { name: 'start', tags: ['$initial'] },
  ...Object.entries(LAZY_CHUNKS).map(([name, files]) => ({
    name,
    test: (id: string) => files.test(id.replaceAll('\\', '/')),
  })),
];

/**
 * The first screen imports a few names from `agent/index.ts`, which re-exports all of `agent/`.
 * Declaring that folder free of side effects keeps its other modules out of the start chunk.
 */
export const TREESHAKE: Rolldown.TreeshakingOptions = {
  moduleSideEffects: [{ test: /src[\\/]agent[\\/]/, sideEffects: false }],
};
