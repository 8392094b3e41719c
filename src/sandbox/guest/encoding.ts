import type { GuestApi } from './prelude';

/** Few enough to be the arguments of one call. */
const SLICE = 4096;

export default function ({ native }: GuestApi): object {
  function binaryOf(source: ArrayBuffer | ArrayBufferView): string {
    const bytes = ArrayBuffer.isView(source)
      ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
      : new Uint8Array(source);
    let binary = '';
    for (let at = 0; at < bytes.length; at += SLICE) {
      binary += String.fromCharCode(...bytes.subarray(at, at + SLICE));
    }
    return binary;
  }

  class TextEncoder {
    readonly encoding = 'utf-8';

    encode(text: unknown = ''): Uint8Array {
      const binary = native('encode', String(text));
      const bytes = new Uint8Array(binary.length);
      for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
      return bytes;
    }
  }

  class TextDecoder {
    readonly encoding: string;
    readonly fatal: boolean;
    readonly ignoreBOM: boolean;
    /** The worker keeps no state, so a stream is decoded from its start each time. */
    #stream = { binary: '', given: 0 };

    constructor(label = 'utf-8', { fatal = false, ignoreBOM = false } = {}) {
      this.encoding = native('encodingOf', label);
      this.fatal = fatal;
      this.ignoreBOM = ignoreBOM;
    }

    decode(
      source: ArrayBuffer | ArrayBufferView = new Uint8Array(),
      { stream = false } = {},
    ): string {
      const { encoding, fatal, ignoreBOM } = this;
      const { given } = this.#stream;
      const binary = this.#stream.binary + binaryOf(source);
      // Bytes that are refused must not come back with the next call.
      this.#stream = { binary: '', given: 0 };
      const text = native('decode', binary, encoding, { fatal, ignoreBOM }, stream);
      if (stream) this.#stream = { binary, given: text.length };
      return text.slice(given);
    }
  }

  return {
    TextEncoder,
    TextDecoder,
    atob: (text: unknown) => native('atob', String(text)),
    btoa: (binary: unknown) => native('btoa', String(binary)),
  };
}
