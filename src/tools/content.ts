/** Reads a result in MCP's form, a list of parts under `content`. The user's own tools return images and files in the same form. */
import { MAX_ATTACHMENT_BYTES, refuse, type Outcome, type ResultFile } from '../agent';
import { sizeOfBase64 } from '../formats/base64';
import { fingerprint } from '../formats/fingerprint';
import {
  canonicalJson,
  isJsonObject,
  parseJson,
  type Json,
  type JsonObject,
} from '../formats/json';

/** An image is known by how its base64 starts, because a declared type may be wrong. */
const IMAGE_STARTS = { 'image/png': 'iVBORw0KGgo', 'image/jpeg': '/9j/', 'image/gif': 'R0lGOD' };
const EXTENSIONS: Partial<Record<string, string>> = {
  jpeg: 'jpg',
  mpeg: 'mp3',
  plain: 'txt',
  'svg+xml': 'svg',
  'octet-stream': 'bin',
};

const asText = (value: Json | undefined): string | undefined =>
  typeof value === 'string' ? value : undefined;

/** A part's own fields, or those of the resource in it. */
const fieldsOf = (part: JsonObject): JsonObject =>
  isJsonObject(part.resource) ? part.resource : part;

function findData(part: JsonObject): string | undefined {
  if (part.type === 'resource') return asText(fieldsOf(part).blob);
  return ['image', 'audio', 'file'].includes(asText(part.type) ?? '')
    ? asText(part.data)
    : undefined;
}

/** Parses the JSON result of a user's tool, if it is a list of parts with an image or a file among them. */
export function readOwnContent(json: string): JsonObject | undefined {
  // The search avoids parsing every large result.
  const result = /"type":"(image|audio|file|resource)"/.test(json) ? parseJson(json) : undefined;
  const hasFile =
    isJsonObject(result) &&
    Array.isArray(result.content) &&
    result.content.filter(isJsonObject).some(findData);
  return hasFile ? result : undefined;
}

/** `stem` begins the name of a file that has none of its own. */
export function readContent(
  { content, structuredContent, isError }: JsonObject,
  stem: string,
): Outcome {
  const texts: string[] = [];
  const files: ResultFile[] = [];
  for (const part of Array.isArray(content) ? content.filter(isJsonObject) : []) {
    const file = readFilePart(part, stem);
    if (file && sizeOfBase64(file.data) === undefined)
      return refuse('bad-result', 'The data of an image or a file must be base64.');
    if (file) files.push(file);
    texts.push(
      file
        ? `[The ${file.mediaType} file ${file.name} is in the chat's folder, and the user can see it.]`
        : readTextPart(part),
    );
  }
  // A server is meant to repeat its structured result as text, but may give only a summary.
  if (
    structuredContent !== undefined &&
    !texts.some((text) => repeatsStructured(text, structuredContent))
  )
    texts.push(JSON.stringify(structuredContent));

  const text = texts.join('\n');
  if (isError === true) return refuse('error', text);
  if (files.reduce((sum, { data }) => sum + data.length * 0.75, 0) > MAX_ATTACHMENT_BYTES)
    return refuse(
      'too-large',
      `The files of a result may be ${MAX_ATTACHMENT_BYTES / 1e6} MB at most.`,
    );
  return {
    ok: true,
    content: text,
    ...(typeof parseJson(text) === 'object' && { json: true }),
    ...(files.length > 0 && { files }),
  };
}

/** Some servers wrap the very same text in an object with one key. */
function repeatsStructured(text: string, structured: Json | undefined): boolean {
  const values = isJsonObject(structured) ? Object.values(structured) : [];
  const forms = values.length === 1 ? [structured, ...values] : [structured];
  const parsed = canonicalJson(parseJson(text));
  return forms.some((form) => form === text || canonicalJson(form) === parsed);
}

export function readTextPart(part: JsonObject): string {
  if (part.type === 'resource_link') return asText(part.uri) ?? '';
  return (
    asText(fieldsOf(part).text) ?? `[A part of the type ${JSON.stringify(part.type)} was left out.]`
  );
}

/** A file's name ends with a hash of its data. It therefore replaces no other file, and is the same in a replay. */
export function readFilePart(part: JsonObject, stem: string): ResultFile | undefined {
  const data = findData(part)?.replace(/^data:[^,]*,|\s/g, '');
  if (data === undefined) return undefined;
  const { mimeType, name, uri } = fieldsOf(part);
  const declared = /^[\w.+-]{1,40}\/[\w.+-]{1,80}/.exec(asText(mimeType) ?? '')?.[0];
  const detected = Object.entries(IMAGE_STARTS).find(([, start]) => data.startsWith(start))?.[0];
  const mediaType =
    detected ?? (declared && !(declared in IMAGE_STARTS) ? declared : 'application/octet-stream');

  const given = (asText(name) ?? asText(uri) ?? stem)
    .replace(/.*[/\\]/, '')
    .replace(/[^\p{L}\p{N}._-]+/gu, '_');
  const [, base = given, ownExtension] = /^(.+)\.(\w{1,5})$/.exec(given) ?? [];
  const subtype = mediaType.replace(/.*\/(x-)?/, '');
  const extension =
    ownExtension ?? EXTENSIONS[subtype] ?? (/^\w{1,5}$/.test(subtype) ? subtype : 'bin');
  return {
    name: `${base.slice(0, 80)}-${fingerprint(data).slice(-8)}.${extension}`,
    mediaType,
    data,
  };
}
