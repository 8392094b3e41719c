import type { GuestApi } from './guest-api';

/** Provides `crypto` and `Math.random` inside the engine. */
export default function ({ native }: GuestApi): object {
  function getRandomValues<View extends ArrayBufferView>(view: View): View {
    const binary = native('random', view.byteLength);
    const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
    for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
    return view;
  }

  function randomUUID(): string {
    const nibbles = [...getRandomValues(new Uint8Array(36))].map((byte) => byte % 16);
    return 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (placeholder, index: number) => {
      const nibble = nibbles[index] ?? 0;
      return (placeholder === 'x' ? nibble : 8 + (nibble % 4)).toString(16);
    });
  }

  // The generator is sfc32, seeded by the worker. The engine seeds its own from the clock.
  let [a = 0, b = 0, c = 0, count = 0] = getRandomValues(new Uint32Array(4));
  function next(): number {
    const value = (a + b + count) >>> 0;
    count = (count + 1) >>> 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) >>> 0;
    c = (((c << 21) | (c >>> 11)) + value) >>> 0;
    return value;
  }

  return {
    crypto: { getRandomValues, randomUUID },
    random: () => ((next() >>> 11) * 2 ** 32 + next()) / 2 ** 53,
  };
}
