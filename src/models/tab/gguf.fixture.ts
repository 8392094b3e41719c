const uint32 = (value) => Buffer.from(Uint32Array.of(value).buffer);
const uint64 = (value) => Buffer.concat([uint32(value), uint32(0)]);
const string = (text) => Buffer.concat([uint64(Buffer.byteLength(text)), Buffer.from(text)]);

function typed(value) {
  if (Array.isArray(value))
    return [uint32(9), uint32(8), uint64(value.length), ...value.map(string)];
  return typeof value === 'string' ? [uint32(8), string(value)] : [uint32(4), uint32(value)];
}

/** A GGUF file without tensors. A value is a string, a list of them, or a whole number. */
export function ggufOf(entries = [['general.architecture', 'llama']]) {
  return Buffer.concat([
    ...[Buffer.from('GGUF'), uint32(3), uint64(0), uint64(entries.length)],
    ...entries.flatMap(([key, value]) => [string(key), ...typed(value)]),
    Buffer.alloc(32),
  ]);
}
