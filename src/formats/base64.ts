/** Few enough bytes to pass as the arguments of one function call. */
const SLICE = 8192;

/** A string with one character for each byte, as `btoa` takes it. */
export function toBinary(bytes: Uint8Array): string {
  let binary = '';
  for (let index = 0; index < bytes.length; index += SLICE)
    binary += String.fromCharCode(...bytes.subarray(index, index + SLICE));
  return binary;
}

export function fromBinary(binary: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

export const toBase64 = (bytes: Uint8Array): string => btoa(toBinary(bytes));

/** Throws if the text is not base64. */
export const fromBase64 = (text: string): Uint8Array<ArrayBuffer> => fromBinary(atob(text));

/** The number of bytes that a text encodes, or `undefined` if the text is not base64. */
export function sizeOfBase64(text: string): number | undefined {
  try {
    return atob(text).length;
  } catch {
    return undefined;
  }
}

export const blobToBase64 = async (blob: Blob): Promise<string> =>
  toBase64(new Uint8Array(await blob.arrayBuffer()));

export const base64ToBlob = (base64: string): Blob => new Blob([fromBase64(base64)]);
