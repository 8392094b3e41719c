const NAME_LENGTH = 60;
/** Windows takes these for devices, with any extension. */
const DEVICE = /^(con|prn|aux|nul|(com|lpt)[\d¹²³])$/;

/** A name that every file system takes, and no shell needs quoted. */
export function toFileName(title: string, extension = 'paddock.json'): string {
  const words = title
    .toLowerCase()
    .normalize()
    .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? ['untitled'];
  const stem = Array.from(words.join('-')).slice(0, NAME_LENGTH).join('');
  return `${stem.replace(DEVICE, '$&-file')}.${extension}`;
}
