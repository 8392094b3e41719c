import type { GuestApi } from './guest-api';

/** Bytes are converted in slices, because a function takes a limited number of arguments. */
const SLICE_LENGTH = 4096;

/** Provides `TextEncoder`, `TextDecoder`, `atob` and `btoa` inside the engine. */
export default function ({ native }: GuestApi): object {
  function toBinary(source: ArrayBuffer | ArrayBufferView): string {
    const bytes = ArrayBuffer.isView(source)
      ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
      : new Uint8Array(source);
    let binary = '';
    for (let index = 0; index < bytes.length; index += SLICE_LENGTH) {
      binary += String.fromCharCode(...bytes.subarray(index, index + SLICE_LENGTH));
    }
    return binary;
  }

  class TextEncoder {
    readonly encoding = 'utf-8';

    encode(text: unknown = ''): Uint8Array {
      const binary = native('encode', String(text));
      const bytes = new Uint8Array(binary.length);
      for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
      return bytes;
    }
  }

  class TextDecoder {
    readonly encoding: string;
    readonly fatal: boolean;
    readonly ignoreBOM: boolean;
    /** The worker keeps no state, so a stream is decoded from its start each time. */
    #stream = { binary: '', returnedLength: 0 };

    constructor(label = 'utf-8', { fatal = false, ignoreBOM = false } = {}) {
      this.encoding = native('resolveEncoding', label);
      this.fatal = fatal;
      this.ignoreBOM = ignoreBOM;
    }

    decode(
      source: ArrayBuffer | ArrayBufferView = new Uint8Array(),
      { stream = false } = {},
    ): string {
      const { encoding, fatal, ignoreBOM } = this;
      const { returnedLength } = this.#stream;
      const binary = this.#stream.binary + toBinary(source);
      // Bytes that are refused must not come back with the next call.
      this.#stream = { binary: '', returnedLength: 0 };
      const text = native('decode', binary, encoding, { fatal, ignoreBOM }, stream);
      if (stream) this.#stream = { binary, returnedLength: text.length };
      return text.slice(returnedLength);
    }
  }

  return {
    TextEncoder,
    TextDecoder,
    atob: (text: unknown) => native('atob', String(text)),
    btoa: (binary: unknown) => native('btoa', String(binary)),
  };
}
