import type { Rolldown } from 'vite';

/**
 * What is needed at one moment comes as one file, in the order that a visit needs them. Each takes
 * along what it imports, unless an earlier one has it. Left alone, the bundler makes a file for every
 * set of importers, and a first turn then waits for forty requests.
 */
const MOMENTS = {
  servers: /src\/models\/connection\.ts/,
  transcript:
    /src\/(ui\/(transcript\/|composer\/|browser\/|state\/chat\/announcement|kit\/(?!CodeEditor|code-editor|Diff|LineChart|plot))|workbench\/library\/starters)|node_modules\/(lucide|svelte)\//,
  turn: /src\/(ui\/state\/(runtime\/page-runtime|telemetry\/telemetry)|workbench\/turn\/start-turn|models\/connect\.ts|sandbox\/browser)/,
  sharing: /src\/ui\/sharing\//,
  editors: /src\/ui\/(library|tools|chat|files)\//,
};

export const CHUNKS: Rolldown.CodeSplittingGroup[] = [
  { name: 'start', tags: ['$initial'] },
  ...Object.entries(MOMENTS).map(([name, files]) => ({
    name,
    test: (id: string) => files.test(id.replaceAll('\\', '/')),
  })),
];
