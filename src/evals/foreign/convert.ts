import { parseEntries, parseLines, type JsonEntry } from '../../exchange/chats/records';
import { isJsonObject } from '../../formats/json';
import type { Result } from '../../formats/result';
import { readYaml } from '../../formats/yaml';
import type { ConvertedCases } from './converted';
import { convertPromptfoo, looksLikePromptfoo } from './promptfoo';
import { convertRecords, findColumn, NO_INPUT_COLUMN, type CaseRecord } from './records';
import { convertCsv } from './tables';

/** Reads a text that is not a Pydantic Evals file. Returns nothing if it is in no other known format either. */
export function convertText(path: string, text: string): Result<ConvertedCases> | undefined {
  const noColumn = { ok: false, message: NO_INPUT_COLUMN } as const;
  if (/\.[ct]sv$/i.test(path)) return convertCsv(text) ?? noColumn;
  const isJsonLines = /\.(jsonl|ndjson)$/i.test(path);
  const isJson = isJsonLines || /^\s*[[{]/.test(text);
  const records = isJson
    ? convertJsonRecords([
        ...(isJsonLines && !/^\s*\[/.test(text) ? parseLines : parseEntries)(text),
      ])
    : undefined;
  if (records) return records;
  const yaml = readYaml(text);
  if (yaml.ok && looksLikePromptfoo(yaml.value)) return convertPromptfoo(yaml.value);
  if (isJsonLines) return noColumn;
  return isJson || /\.ya?ml$/i.test(path) ? undefined : convertCsv(text);
}

/** Reads JSON Lines, or a JSON list of objects. */
function convertJsonRecords(entries: JsonEntry[]): Result<ConvertedCases> | undefined {
  const records = entries.flatMap((entry): CaseRecord[] =>
    entry.ok && isJsonObject(entry.value)
      ? [{ location: entry.location, fields: entry.value }]
      : [],
  );
  if (!records.some(({ fields }) => findColumn(Object.keys(fields), 'input'))) return undefined;
  const damaged = entries.find((entry) => !entry.ok || !isJsonObject(entry.value));
  if (!damaged) return convertRecords(records);
  return {
    ok: false,
    message: `${damaged.location}: ${damaged.ok ? 'It is not an object.' : damaged.message}`,
  };
}
