const MAX_NAME_LENGTH = 60;
/** Windows treats these names as devices, whatever the extension. */
const DEVICE_NAME = /^(con|prn|aux|nul|(com|lpt)[\d¹²³])$/;

/** Makes a file name that every file system accepts, and that needs no quoting in a shell. */
export function toFileName(title: string, extension = 'paddock.json'): string {
  const words = title
    .toLowerCase()
    .normalize()
    .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? ['untitled'];
  const stem = Array.from(words.join('-')).slice(0, MAX_NAME_LENGTH).join('');
  return `${stem.replace(DEVICE_NAME, '$&-file')}.${extension}`;
}
