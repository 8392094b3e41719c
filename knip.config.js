export default {
  entry: [
    'examples/{api/client,documents/make,planted-instructions/site}.js',
    'e2e/sandbox-page/main.ts',
    'e2e/bench/*.bench.ts',
    'e2e/bench/playwright.config.ts',
    'e2e/bench/{floor,policies}/*.ts',
    'e2e/live/*.test.ts',
    'e2e/live/mcp-conformance.ts',
    'src/sandbox/**/{worker,node-worker}.ts',
    'src/documents/worker/*-worker.ts',
    'src/ui/sharing/import-worker.ts',
    'src/ui/state/models/gguf-worker.ts',
    'src/sandbox/python/frame-script.js',
    'src/tools/host/adapter.ts',
    'src/tools/skills/script-runner.ts',
    'src/sandbox/guest/*.ts',
    'src/tools/{starters,gallery}/*.ts',
    'src/workbench/library/samples/*-*.ts',
  ],
  // It is copied into a folder where the package is installed, and runs there.
  ignore: ['e2e/released/testing-api.ts'],
  // Tests start the servers by their paths.
  ignoreDependencies: [
    '@modelcontextprotocol/server-everything',
    '@modelcontextprotocol/server-filesystem',
  ],
  ignoreBinaries: ['pocketsphinx_continuous'],
  ignoreExportsUsedInFile: { interface: true, type: true },
};
