export default async function ({ url }: { url: string }, host: ToolHost): Promise<object> {
  const address = /^https?:/i.test(url) ? url : `https://${url}`;
  try {
    // This mode reads nothing of the answer, and so works with any server.
    const { ms } = await host.fetch(address, { mode: 'no-cors', method: 'HEAD', timeoutMs: 8000 });
    return { up: true, ms };
  } catch (error) {
    if (!(error instanceof Error) || error.name === 'NotAllowedError') throw error;
    return { up: false, why: error.message };
  }
}
