const uint32 = (value) => Buffer.from(Uint32Array.of(value).buffer);
const uint64 = (value) => Buffer.concat([uint32(value), uint32(0)]);
const string = (text) => Buffer.concat([uint64(Buffer.byteLength(text)), Buffer.from(text)]);

function encodeValue(value) {
  if (Array.isArray(value))
    return [uint32(9), uint32(8), uint64(value.length), ...value.map(string)];
  return typeof value === 'string' ? [uint32(8), string(value)] : [uint32(4), uint32(value)];
}

/**
 * Builds a GGUF file. An entry's value is a string, a list of strings, or a whole number. Each of
 * `tensors` is a count of 32-bit weights.
 */
export function buildGguf(entries = [['general.architecture', 'llama']], tensors = []) {
  const bytesBefore = (index) => 4 * tensors.slice(0, index).reduce((a, b) => a + b, 0);
  const header = Buffer.concat([
    Buffer.from('GGUF'),
    uint32(3),
    uint64(tensors.length),
    uint64(entries.length),
    ...entries.flatMap(([key, value]) => [string(key), ...encodeValue(value)]),
    ...tensors.flatMap((weights, index) => [
      string(`t${index}`),
      uint32(1),
      uint64(weights),
      uint32(0),
      uint64(bytesBefore(index)),
    ]),
  ]);
  return Buffer.concat([header], Math.ceil(header.length / 32) * 32 + bytesBefore(tensors.length));
}
