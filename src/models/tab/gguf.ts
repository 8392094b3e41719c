import type { GGUFParseOutput } from '@huggingface/gguf';
import type { Result } from '../../formats/result';

/** What is known of a GGUF file without loading it. */
export interface GgufInfo {
  name: string;
  bytes: number;
  /** Its chat template has a place for them. */
  tools: boolean;
  trainedLength?: number;
}

/** A WebAssembly program can read no further into a file. */
const MAX_GGUF_BYTES = 2 ** 31 - 1;

export function findSizeError(name: string, bytes: number): string | undefined {
  return bytes > MAX_GGUF_BYTES
    ? `${name} is too large: a model in the tab may be 2 GB at most. Take a smaller one, or run it on a server.`
    : undefined;
}

/** The engine loads any file without complaint, and crashes at the first request. */
export function findMagicError(name: string, start: Uint8Array): string | undefined {
  return String.fromCharCode(...start.subarray(0, 4)) === 'GGUF'
    ? undefined
    : `${name} is not a GGUF file.`;
}

function partFault(name: string): string | undefined {
  return /-\d{5}-of-(?!00001)\d{5}\.gguf$/i.test(name)
    ? `${name} is one part of a model. Join the parts with llama-gguf-split --merge.`
    : undefined;
}

/** The library reads from an address, by ranges. It takes what lies past the end for zeros. */
async function headerOf(file: Blob): Promise<GGUFParseOutput | undefined> {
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

/** Each tensor counts one bit for a weight, which is less than any type takes. */
function leastBytesOf({
  tensorInfos,
  tensorDataOffset,
  tensorInfoByteRange,
}: GGUFParseOutput): number {
  return tensorInfos.reduce((least, { offset, shape }) => {
    const bits = shape.reduce((product, length) => product * length, 1n);
    return Math.max(least, Number(tensorDataOffset + offset + bits / 8n));
  }, tensorInfoByteRange[1]);
}

export async function readGguf(name: string, file: Blob): Promise<Result<GgufInfo>> {
  const start = new Uint8Array(await file.slice(0, 4).arrayBuffer());
  const fault = findMagicError(name, start) ?? findSizeError(name, file.size) ?? partFault(name);
  if (fault) return { ok: false, message: fault };

  const damaged = (how: string): Result<GgufInfo> => ({
    ok: false,
    message: `${name} is damaged: ${how}. Download it again.`,
  });
  const header = await headerOf(file);
  if (!header) return damaged('its header cannot be read');
  if (leastBytesOf(header) > file.size) return damaged('it is cut short');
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
