/** Says what a file that cannot be imported seems to be, and what to do with it. */
import { isJsonObject, type Json } from '../formats/json';

const TO_EVALS = 'Import it on the Evals screen, or give it to paddock eval.';
const CASES_TO_EVALS =
  'If it holds test cases, import it on the Evals screen, or give it to paddock eval.';
const TO_CHAT = 'To give it to a model, attach it to a message.';

/** Each entry lists sets of keys. A file matches if it has every key of one set. */
const BY_KEYS: [string[][], string][] = [
  [
    [
      ['prompts', 'providers'],
      ['prompts', 'tests'],
    ],
    `a promptfoo config. ${TO_EVALS}`,
  ],
  [
    [['cases'], ['trials'], ['metrics'], ['question'], ['inputs']],
    `a dataset or a report. ${TO_EVALS}`,
  ],
  [
    [['mcpServers']],
    'a list of MCP servers. Paste it under MCP on the Tools screen, or give it to the command with --mcp.',
  ],
  [[['nbformat']], `a Jupyter notebook. ${TO_CHAT}`],
  [[['openapi'], ['swagger']], 'an OpenAPI description, which Paddock cannot make tools of.'],
  [
    [['header', 'products', 'time']],
    "Google Takeout's list of activity, which Paddock cannot import.",
  ],
];

const BY_START: [RegExp, string][] = [
  [/^\s*<(!doctype html|html)/i, 'a web page. If it came with an export, import the whole export.'],
  [/^\s*<\?xml/, `XML. ${TO_CHAT}`],
  [/^SQLite format 3/, "an SQLite database. Use its program's own export."],
  [/^(?![\s[{])[^\r\n:]*([,;\t]).*[\r\n]+.*\1/, `a table. ${CASES_TO_EVALS} ${TO_CHAT}`],
];

const toSentence = (description?: string): string | undefined =>
  description && `This looks like ${description}`;

export function identifyJson(json: Json | undefined): string | undefined {
  const record = Array.isArray(json) ? json[0] : json;
  if (!isJsonObject(record) || record.format === 'paddock') return undefined;
  const hasKeys = (keys: string[]): boolean => keys.every((key) => key in record);
  return toSentence(BY_KEYS.find(([sets]) => sets.some(hasKeys))?.[1]);
}

/** For a text that is neither JSON nor YAML. */
export function identifyText(text: string): string | undefined {
  const start = text.slice(0, 2000);
  return toSentence(BY_START.find(([pattern]) => pattern.test(start))?.[1]);
}

export function identifyOfficeFile(kind: 'xl' | 'word' | 'ppt'): string {
  return kind === 'xl'
    ? `This is an Excel workbook. ${CASES_TO_EVALS} ${TO_CHAT}`
    : `This is a ${kind === 'word' ? 'Word document' : 'PowerPoint file'}, which Paddock cannot import.${kind === 'word' ? ` ${TO_CHAT}` : ''}`;
}
