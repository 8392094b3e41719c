import { isJsonObject, parseJson, type Json, type JsonObject } from '../formats/json';
import { readJsonObject } from '../formats/read-json';
import type { Result } from '../formats/result';
import { readDataset, writeDataset } from './dataset';
import type { RawCase } from './inputs/raw-case';

/** These categories need another language's parser, or tools that keep state. */
const UNSUPPORTED_CATEGORIES = /java|multi_turn|memory|web_search|format_sensitivity|exec|sql|rest/;

const splitLines = (text: string): string[] => text.split(/\r\n?|\n/);

/** Whether a text is BFCL's questions or answers, which are one object to a line. */
export function looksLikeBfcl(text: string): boolean {
  const first = parseJson(/\S.*/.exec(text)?.[0] ?? '');
  return isJsonObject(first) && 'id' in first && ('question' in first || 'ground_truth' in first);
}

function buildCase(
  { id, question, function: functions = [] }: JsonObject,
  answers: Map<Json | undefined, Json>,
): Result<RawCase> {
  const name = typeof id === 'string' ? id : JSON.stringify(id);
  const category = name.replace(/_[\d-]+$/, '');
  const [messages, secondTurn] = Array.isArray(question) ? question : [];
  if (UNSUPPORTED_CATEGORIES.test(category) || !messages || secondTurn)
    return {
      ok: false,
      message: `${name} cannot be scored. Paddock scores the categories that have one turn and Python's types.`,
    };
  const inputs = { messages, functions };
  const metadata = { category };
  const acceptsAnyCall = /(^|_)relevance/.test(category);
  if (acceptsAnyCall)
    return {
      ok: true,
      value: { name, inputs, metadata, evaluators: [{ BFCL: { any_call: true } }] },
    };
  const expected_output = category.includes('irrelevance') ? [] : answers.get(id);
  return expected_output === undefined
    ? { ok: false, message: `${name} has no answer. Give its file from possible_answer/ too.` }
    : { ok: true, value: { name, inputs, expected_output, metadata, evaluators: ['BFCL'] } };
}

/** Pairs BFCL's questions and answers by their ids, and returns the text of one dataset. */
export function readBfcl(
  title: string,
  files: readonly [name: string, text: string][],
): Result<string> {
  const records: JsonObject[] = [];
  for (const [name, text] of files)
    for (const [index, line] of splitLines(text).entries()) {
      if (!line.trim()) continue;
      const place = `Line ${index + 1} of ${name}`;
      const record = readJsonObject(line, place);
      if (!record.ok) return record;
      if (record.value.id === undefined) return { ok: false, message: `${place} has no id.` };
      records.push(record.value);
    }

  const answers = new Map(
    records.flatMap(({ id, ground_truth }) => (ground_truth ? [[id, ground_truth] as const] : [])),
  );
  const cases: RawCase[] = [];
  for (const record of records.filter((record) => !record.ground_truth)) {
    const read = buildCase(record, answers);
    if (!read.ok) return read;
    cases.push(read.value);
  }
  if (cases.length === 0)
    return { ok: false, message: "These are BFCL's answers. Give their file of questions too." };
  const text = writeDataset(title, cases);
  const checked = readDataset(text);
  return checked.ok ? { ok: true, value: text } : checked;
}
