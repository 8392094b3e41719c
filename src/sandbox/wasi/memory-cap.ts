const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const MEMORY_SECTION = 5;
const PAGES_PER_MIB = 16;

function isWasm(bytes: Uint8Array): boolean {
  return HEADER.every((byte, offset) => bytes[offset] === byte);
}

function encodeLeb128(number: number): number[] {
  return number < 128
    ? [number]
    : [(number % 128) + 128, ...encodeLeb128(Math.floor(number / 128))];
}

/**
 * Rewrites a module so that its memory cannot grow past a cap. A program declares its own memory,
 * usually with no maximum, so the only way is to write one into the binary. Throws if that cannot
 * be done.
 */
export function withMemoryCap(bytes: Uint8Array, memoryMiB: number): Uint8Array<ArrayBuffer> {
  if (!isWasm(bytes))
    throw new Error('The program is not a WebAssembly module for WASI preview 1.');
  let offset = HEADER.length;
  function readLeb128(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = bytes[offset++] ?? 0;
      value += (byte % 128) * scale;
      if (byte < 128) return value;
    }
  }

  while (offset < bytes.length) {
    const start = offset;
    const id = bytes[offset++];
    const size = readLeb128();
    const end = offset + size;
    if (id === MEMORY_SECTION) {
      const count = readLeb128();
      const flags = readLeb128();
      const initial = readLeb128();
      const maximum = flags % 2 === 1 ? readLeb128() : Infinity;
      const isWhole = offset <= end && end <= bytes.length && initial <= maximum;
      if (!isWhole) throw new Error('The program is damaged or cut short.');
      if (count !== 1 || flags > 1)
        throw new Error('The program needs several memories, a shared one or a 64-bit one.');
      const cap = memoryMiB * PAGES_PER_MIB;
      if (initial > cap)
        throw new RangeError(
          `The program starts with ${Math.ceil(initial / PAGES_PER_MIB)} MiB, over the memory limit of ${memoryMiB} MiB.`,
        );
      // The section declares one memory, with the flag that says a maximum follows.
      const body = [1, 1, ...encodeLeb128(initial), ...encodeLeb128(Math.min(cap, maximum))];
      const section = [MEMORY_SECTION, body.length, ...body];
      const capped = new Uint8Array(start + section.length + bytes.length - end);
      capped.set(bytes.subarray(0, start));
      capped.set(section, start);
      capped.set(bytes.subarray(end), start + section.length);
      return capped;
    }
    offset = end;
  }
  throw new Error('The program has no memory of its own.');
}
