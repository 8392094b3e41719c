export function splitExtension(name: string): [stem: string, extension: string] {
  const [, stem = name, extension = ''] = /^(.+)(\.\w+)$/.exec(name) ?? [];
  return [stem, extension];
}

export const isTableName = (name: string): boolean =>
  /\.([ct]sv|tab|xlsx|jsonl|ndjson)$/i.test(name);

/** Whether a file needs more than decoding before a model can read it. */
export const needsExtraction = (name: string): boolean =>
  isTableName(name) || /\.(pdf|docx?|xls|x?html?)$/i.test(name);

/** A table is named after its file, without the folder and the extension. */
export const toTableName = (fileName: string): string =>
  splitExtension(fileName.replace(/.*\//, ''))[0];

/** A name as SQL needs it. */
export const quoteName = (name: string): string => `"${name.replaceAll('"', '""')}"`;
