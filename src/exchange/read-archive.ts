import { MAX_NESTING } from '../formats/json';
import { readJson } from '../formats/read-json';
import type { Result } from '../formats/result';
import { parseAssetId, type Archive } from './files/archive';
import type { Bundle } from './paddock/bundle';
import {
  combineResults,
  decodeWithCodePage,
  scaleProgress,
  type NamedReadResult,
  type ReadOptions,
  type ReadResult,
} from './read-result';

/** Each reader returns nothing if the input is not of its kind. */
interface Readers {
  readExport: (text: string, options: ReadOptions) => Result<Bundle> | undefined;
  readDefinitionArchive: (files: Archive) => Result<Bundle> | undefined;
}

const NO_EXPORT = { ok: false, message: 'It holds no conversations.' } as const;

/** Reads every export in a ZIP or a folder, and the policies or agents among the rest. */
export function readArchive(
  files: Archive,
  kind: 'ZIP archive' | 'folder',
  options: ReadOptions,
  readers: Readers,
): ReadResult {
  const assetsById = new Map([...files].map(([path, bytes]) => [parseAssetId(path), bytes]));
  const usedAssets = new Set<string | undefined>();
  function assets(id: string): Uint8Array | undefined {
    usedAssets.add(id);
    return assetsById.get(id);
  }
  const optionsWithAssets = { ...options, assets };

  const texts = [...files].filter(([path]) => /\.(jsonl?|ndjson|txt)$/i.test(path));
  const exports: NamedReadResult[] = [];
  const unread: NamedReadResult[] = [];
  for (const [index, [path, bytes]] of texts.entries()) {
    const text = decodeWithCodePage(bytes, options);
    const read =
      text.ok &&
      readers.readExport(text.value, scaleProgress(optionsWithAssets, index, texts.length));
    if (read) {
      exports.push([path, read]);
      files.delete(path);
    } else unread.push([path, text.ok ? explainUnreadText(text.value) : text]);
  }

  const definitions = readers.readDefinitionArchive(files);
  if (definitions && exports.length === 0) return definitions;
  const others = unread.filter(([path]) => !usedAssets.has(parseAssetId(path)));
  const invalid = others.filter(([, read]) => read !== NO_EXPORT);
  if (exports.length + invalid.length === 0) {
    const message = `The ${kind} holds no agent, no scenario, no conversation and no APS policy set.`;
    return { ok: false, message };
  }
  const read = combineResults([
    ...exports,
    ...invalid,
    ...(definitions ? [['', definitions] satisfies NamedReadResult] : []),
  ]);
  const unused = others.flatMap(([path, read]) => (read === NO_EXPORT && !definitions ? path : []));
  if (read.ok && unused.length > 0)
    read.value.notes?.push(`Left out, with no conversations in them: ${unused.join(', ')}.`);
  return read;
}

function explainUnreadText(text: string): Result<never> {
  const json = /^\s*[[{]/.test(text) && readJson(text, 'It', MAX_NESTING);
  return !json || json.ok ? NO_EXPORT : json;
}
