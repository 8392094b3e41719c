import type { GGUFParseOutput } from '@huggingface/gguf';
import type { Result } from '../../formats/result';

/** What is known of a GGUF file without loading it. */
export interface GgufInfo {
  name: string;
  bytes: number;
  /** Whether the model's chat template has a place for tools. */
  tools: boolean;
  trainedLength?: number;
}

/** A WebAssembly program cannot read further than this into a file. */
const MAX_GGUF_BYTES = 2 ** 31 - 1;

export function findSizeError(name: string, bytes: number): string | undefined {
  return bytes > MAX_GGUF_BYTES
    ? `${name} is too large: a model in the tab may be 2 GB at most. Choose a smaller model, or run it on a server.`
    : undefined;
}

/**
 * Checks the first four bytes, because the engine loads any file without complaint and then crashes
 * at the first request.
 */
export function findMagicError(name: string, start: Uint8Array): string | undefined {
  return String.fromCharCode(...start.subarray(0, 4)) === 'GGUF'
    ? undefined
    : `${name} is not a GGUF file.`;
}

function findSplitFileError(name: string): string | undefined {
  return /-\d{5}-of-(?!00001)\d{5}\.gguf$/i.test(name)
    ? `${name} is one part of a model. Join the parts with llama-gguf-split --merge.`
    : undefined;
}

/**
 * The library fetches ranges from an address, so it is given a `fetch` that reads the blob. It
 * would read zeros past the end, so that case throws.
 */
async function readHeader(file: Blob): Promise<GGUFParseOutput | undefined> {
  const { gguf } = await import('@huggingface/gguf');
  return gguf('http://file.invalid', {
    fetch(_address, init) {
      const range = new Headers(init?.headers).get('range');
      const [first = 0, last = 0] = range?.match(/\d+/g)?.map(Number) ?? [];
      if (first >= file.size) throw new Error('The header runs past the end of the file.');
      return Promise.resolve(new Response(file.slice(first, last + 1)));
    },
  }).catch(() => undefined);
}

/**
 * Gives a lower bound on the file's size, by counting one bit for each weight. Every tensor type
 * takes more.
 */
function estimateMinBytes({
  tensorInfos,
  tensorDataOffset,
  tensorInfoByteRange,
}: GGUFParseOutput): number {
  return tensorInfos.reduce((minBytes, { offset, shape }) => {
    const bits = shape.reduce((product, length) => product * length, 1n);
    return Math.max(minBytes, Number(tensorDataOffset + offset + bits / 8n));
  }, tensorInfoByteRange[1]);
}

/** Checks that a file is a complete model that can run in the tab, and reads its header. */
export async function readGguf(name: string, file: Blob): Promise<Result<GgufInfo>> {
  const start = new Uint8Array(await file.slice(0, 4).arrayBuffer());
  const error =
    findMagicError(name, start) ?? findSizeError(name, file.size) ?? findSplitFileError(name);
  if (error) return { ok: false, message: error };

  const damaged = (reason: string): Result<GgufInfo> => ({
    ok: false,
    message: `${name} is damaged: ${reason}. Download it again.`,
  });
  const header = await readHeader(file);
  if (!header) return damaged('its header cannot be read');
  if (estimateMinBytes(header) > file.size) return damaged('it is cut short');
  const fields: Record<string, unknown> = { ...header.metadata };
  const architecture = fields['general.architecture'];
  if (typeof architecture !== 'string') return damaged('it names no architecture');

  const template = fields['tokenizer.chat_template'];
  const length = Number(fields[`${architecture}.context_length`]);
  return {
    ok: true,
    value: {
      name,
      bytes: file.size,
      tools: typeof template === 'string' && template.includes('tools'),
      trainedLength: length > 0 ? length : undefined,
    },
  };
}
