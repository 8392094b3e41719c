/** Few enough to be the arguments of one call. */
const SLICE = 8192;

export function toBinary(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += SLICE)
    binary += String.fromCharCode(...bytes.subarray(at, at + SLICE));
  return binary;
}

export function fromBinary(binary: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

export const toBase64 = (bytes: Uint8Array): string => btoa(toBinary(bytes));

/** It throws on what is not base64. */
export const fromBase64 = (text: string): Uint8Array<ArrayBuffer> => fromBinary(atob(text));

/** The number of bytes, or `undefined` for what is not base64. */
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
