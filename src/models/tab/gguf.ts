import type { Result } from '../../agent/result';

/** What is known of a GGUF file without loading it. */
export interface Gguf {
  name: string;
  bytes: number;
  /** Its chat template has a place for them. */
  tools: boolean;
  trainedLength?: number;
}

/** A WebAssembly program can read no further into a file. */
const MAX_GGUF_BYTES = 2 ** 31 - 1;

/** The vocabulary stands in the header too, and can be many megabytes. */
const HEADER_BYTES = 32 * 2 ** 20;
const TYPES = { uint32: 4, string: 8 };

export function sizeFault(name: string, bytes: number): string | undefined {
  return bytes > MAX_GGUF_BYTES
    ? `${name} is too large: a model in the tab may be 2 GB at most. Take a smaller one, or run it on a server.`
    : undefined;
}

/** The engine loads any file without complaint, and crashes at the first request. */
export function magicFault(name: string, start: Uint8Array): string | undefined {
  return String.fromCharCode(...start.subarray(0, 4)) === 'GGUF'
    ? undefined
    : `${name} is not a GGUF file.`;
}

export async function readGguf(name: string, file: Blob): Promise<Result<Gguf>> {
  const head = new Uint8Array(await file.slice(0, HEADER_BYTES).arrayBuffer());
  const fault = magicFault(name, head) ?? sizeFault(name, file.size);
  if (fault) return { ok: false, message: fault };

  const text = new TextDecoder('latin1').decode(head);
  /** Where the value of a key begins. A key is followed by its type, in four bytes. */
  function valueOf(key: string, type: keyof typeof TYPES): number | undefined {
    const marker = `${key}${String.fromCharCode(TYPES[type], 0, 0, 0)}`;
    const at = text.indexOf(marker) + marker.length;
    return at >= marker.length && at + 8 <= head.length ? at : undefined;
  }
  const numberAt = (at: number): number => new DataView(head.buffer).getUint32(at, true);

  if (!valueOf('general.architecture', 'string'))
    return { ok: false, message: `${name} is damaged: it names no architecture.` };
  if (/-\d{5}-of-\d{5}\.gguf$/i.test(name) && !/-of-00001\.gguf$/i.test(name))
    return {
      ok: false,
      message: `${name} is one part of a model. Join the parts with llama-gguf-split --merge.`,
    };
  const [template, length] = [
    valueOf('tokenizer.chat_template', 'string'),
    valueOf('.context_length', 'uint32'),
  ];
  const tools =
    !!template && text.slice(template + 8, template + 8 + numberAt(template)).includes('tools');
  return {
    ok: true,
    value: {
      name,
      bytes: file.size,
      tools,
      trainedLength: (length && numberAt(length)) || undefined,
    },
  };
}
