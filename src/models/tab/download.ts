import { findMagicError, findSizeError } from './gguf';

const UNREACHABLE =
  'The model could not be fetched. Its server may be down or not allow CORS. Download the file yourself, and open it here.';
/** A browser reports a lost connection and a full disk with the same error. */
const INTERRUPTED =
  'The download broke off: the connection was lost, or the disk is full. Nothing was kept. Try again.';

/** Gives the last part of an address, with its percent-encoding decoded. */
export function readFileName(url: URL): string {
  const last = url.pathname.slice(url.pathname.lastIndexOf('/') + 1) || url.hostname;
  return last.replace(
    /(%[\da-f]{2})+/gi,
    (escaped) => new URLSearchParams(`a=${escaped}`).get('a') ?? escaped,
  );
}

/**
 * Downloads a model. A file that is too large or is not GGUF is refused as soon as that shows.
 * Errors are fit to show to the user.
 */
export async function downloadGguf(
  url: URL,
  signal: AbortSignal,
  onProgress: (bytes: number, totalBytes?: number) => void,
): Promise<Blob> {
  const finished = new AbortController();
  const name = readFileName(url);
  // Hugging Face shows a page at /blob/, and gives the file at /resolve/.
  const fileUrl = url.hostname === 'huggingface.co' ? url.href.replace('/blob/', '/resolve/') : url;
  const init = {
    signal: AbortSignal.any([signal, finished.signal]),
    credentials: 'omit',
    cache: 'no-store',
  } as const;
  let problem: string | undefined;
  let bytes = 0;
  try {
    const response = await fetch(fileUrl, init);
    const total = Number(response.headers.get('content-length')) || undefined;
    problem = response.ok
      ? findSizeError(name, total ?? 0)
      : `The server answered with the status ${response.status}.`;
    if (problem || !response.body) throw new Error(problem);

    let firstBytes = new Uint8Array();
    const checkAndCount = new TransformStream<Uint8Array, Uint8Array>({
      transform(piece, controller) {
        if (firstBytes.length < 4)
          firstBytes = Uint8Array.of(...firstBytes, ...piece.subarray(0, 4));
        bytes += piece.length;
        problem =
          (firstBytes.length < 4 ? undefined : findMagicError(name, firstBytes)) ??
          findSizeError(name, bytes);
        if (problem) throw new Error(problem);
        onProgress(bytes, total);
        controller.enqueue(piece);
      },
    });
    return await new Response(response.body.pipeThrough(checkAndCount)).blob();
  } catch (cause) {
    throw new Error(problem ?? (bytes > 0 ? INTERRUPTED : UNREACHABLE), { cause });
  } finally {
    finished.abort();
  }
}
