import { findMagicError, findSizeError } from './gguf';

const UNREACHED =
  'It could not be fetched. Its server may be down or not allow CORS. Download the file, and open that.';
/** A browser reports the two alike. */
const BROKEN_OFF =
  'The download broke off: the connection was lost, or the disk is full. Nothing was kept. Try again.';

export function readFileName(url: URL): string {
  const last = url.pathname.slice(url.pathname.lastIndexOf('/') + 1) || url.hostname;
  return last.replace(
    /(%[\da-f]{2})+/gi,
    (escaped) => new URLSearchParams(`a=${escaped}`).get('a') ?? escaped,
  );
}

/** Fetches a model. It throws why not, and as soon as the first bytes or the length show it. */
export async function downloadGguf(
  url: URL,
  signal: AbortSignal,
  onProgress: (bytes: number, totalBytes?: number) => void,
): Promise<Blob> {
  const over = new AbortController();
  const name = readFileName(url);
  // Hugging Face shows a page at /blob/, and gives the file at /resolve/.
  const direct = url.hostname === 'huggingface.co' ? url.href.replace('/blob/', '/resolve/') : url;
  const init = {
    signal: AbortSignal.any([signal, over.signal]),
    credentials: 'omit',
    cache: 'no-store',
  } as const;
  let fault: string | undefined;
  let bytes = 0;
  try {
    const response = await fetch(direct, init);
    const total = Number(response.headers.get('content-length')) || undefined;
    fault = response.ok
      ? findSizeError(name, total ?? 0)
      : `The server answered with the status ${response.status}.`;
    if (fault || !response.body) throw new Error(fault);

    let start = new Uint8Array();
    const watched = new TransformStream<Uint8Array, Uint8Array>({
      transform(piece, controller) {
        if (start.length < 4) start = Uint8Array.of(...start, ...piece.subarray(0, 4));
        bytes += piece.length;
        fault =
          (start.length < 4 ? undefined : findMagicError(name, start)) ??
          findSizeError(name, bytes);
        if (fault) throw new Error(fault);
        onProgress(bytes, total);
        controller.enqueue(piece);
      },
    });
    return await new Response(response.body.pipeThrough(watched)).blob();
  } catch (cause) {
    throw new Error(fault ?? (bytes > 0 ? BROKEN_OFF : UNREACHED), { cause });
  } finally {
    over.abort();
  }
}
