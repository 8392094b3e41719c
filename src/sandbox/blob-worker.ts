/**
 * Starts a worker from a blob that imports the real script. A worker loaded by its own address
 * would not inherit the content security policy that the page sets in a meta tag.
 */
export function startWorker(url: string, name: string): { worker: Worker; terminate: () => void } {
  const script = `import ${JSON.stringify(new URL(url, location.href))};`;
  const blobUrl = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  const worker = new Worker(blobUrl, { type: 'module', name });
  return {
    worker,
    terminate() {
      worker.terminate();
      URL.revokeObjectURL(blobUrl);
    },
  };
}
