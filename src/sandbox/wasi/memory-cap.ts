const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const MEMORY_SECTION = 5;
const PAGES_PER_MIB = 16;

function isWasm(bytes: Uint8Array): boolean {
  return HEADER.every((byte, at) => bytes[at] === byte);
}

function encode(number: number): number[] {
  return number < 128 ? [number] : [(number % 128) + 128, ...encode(Math.floor(number / 128))];
}

/**
 * A module whose memory cannot grow past a cap. Programs declare their own memory, with no
 * maximum, so the only way is to write one into the binary. It throws if that cannot be done.
 */
export function withMemoryCap(bytes: Uint8Array, memoryMiB: number): Uint8Array<ArrayBuffer> {
  if (!isWasm(bytes))
    throw new Error('The program is not a WebAssembly module for WASI preview 1.');
  let at = HEADER.length;
  function read(): number {
    let value = 0;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128)
      value += ((byte = bytes[at++] ?? 0) % 128) * scale;
    return value;
  }

  while (at < bytes.length) {
    const [start, id, size] = [at, bytes[at++], read()];
    const end = at + size;
    if (id === MEMORY_SECTION) {
      const [count, flags, initial] = [read(), read(), read()];
      const most = flags % 2 === 1 ? read() : Infinity;
      const isWhole = at <= end && end <= bytes.length && initial <= most;
      if (!isWhole) throw new Error('The program is damaged or cut short.');
      if (count !== 1 || flags > 1)
        throw new Error('The program needs several memories, a shared one or a 64-bit one.');
      const cap = memoryMiB * PAGES_PER_MIB;
      if (initial > cap)
        throw new RangeError(
          `The program starts with ${Math.ceil(initial / PAGES_PER_MIB)} MiB, over the memory limit of ${memoryMiB} MiB.`,
        );
      const body = [1, 1, ...encode(initial), ...encode(Math.min(cap, most))];
      const section = [MEMORY_SECTION, body.length, ...body];
      const capped = new Uint8Array(start + section.length + bytes.length - end);
      capped.set(bytes.subarray(0, start));
      capped.set(section, start);
      capped.set(bytes.subarray(end), start + section.length);
      return capped;
    }
    at = end;
  }
  throw new Error('The program has no memory of its own.');
}
