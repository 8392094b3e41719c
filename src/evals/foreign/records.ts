/** Cases from records with named fields: the rows of a table, or the objects of JSON Lines. */
import type { Json, JsonObject } from '../../formats/json';
import type { Result } from '../../formats/result';
import type { RawCase } from '../inputs/raw-case';
import type { ConvertedCases } from './converted';

/** The names that a column may have for each use. An earlier name wins. */
const COLUMN_NAMES = {
  input: ['inputs', 'question', 'prompt', 'query', 'instruction', 'input', 'user_input', 'problem'],
  answer: [
    'expected_output',
    'expected',
    'expected_answer',
    'answer',
    'ground_truth',
    'reference',
    'ideal',
    'target',
    'output',
  ],
  name: ['name', 'id'],
  evaluators: ['evaluators'],
  metadata: ['metadata'],
};

export const NO_INPUT_COLUMN = `No column holds the questions. Name one of them ${COLUMN_NAMES.input.join(', ')}.`;

export interface CaseRecord {
  /** Where the user can find the record, such as "Row 3". */
  location: string;
  fields: JsonObject;
}

export function findColumn(
  columns: readonly string[],
  use: keyof typeof COLUMN_NAMES,
): string | undefined {
  const normalize = (column: string): string =>
    column
      .trim()
      .toLowerCase()
      .replace(/[\s-]+/g, '_');
  return COLUMN_NAMES[use]
    .map((name) => columns.find((column) => normalize(column) === name))
    .find(Boolean);
}

const isBlank = (value: Json | undefined): boolean =>
  value === undefined || value === null || (typeof value === 'string' && !value.trim());

const toText = (value: Json): string =>
  typeof value === 'string' ? value.trim() : JSON.stringify(value);

export function convertRecords(records: readonly CaseRecord[]): Result<ConvertedCases> {
  if (records.length === 0) return { ok: false, message: 'There are no cases under the header.' };
  const columns = [...new Set(records.flatMap(({ fields }) => Object.keys(fields)))];
  const used = (['input', 'answer', 'name', 'evaluators', 'metadata'] as const).map((use) =>
    findColumn(columns, use),
  );
  const [input, answer, nameColumn, evaluators, metadata] = used;
  if (!input) return { ok: false, message: NO_INPUT_COLUMN };
  const blank = records.find(({ fields }) => isBlank(fields[input]));
  if (blank) return { ok: false, message: `${blank.location} has nothing under "${input}".` };

  const cases = records.map(({ fields }): RawCase => {
    const read = (column = ''): Json | undefined =>
      isBlank(fields[column]) ? undefined : fields[column];
    const [name, expected, own] = [read(nameColumn), read(answer), read(evaluators)];
    return {
      ...(name !== undefined && { name: toText(name) }),
      inputs: read(input) ?? '',
      expected_output: expected,
      metadata: read(metadata),
      evaluators: own === undefined ? checkAnswer(expected) : [own].flat(),
    };
  });

  const unused = columns.filter((column) => !used.includes(column));
  const unchecked = cases.filter((item) => item.evaluators?.length === 0).length;
  const notes = [
    `The questions are from "${input}".${answer ? ` A case passes if the reply contains its "${answer}".` : ''}`,
    ...(unused.length > 0 ? [`Not used: "${unused.join('", "')}".`] : []),
    ...(unchecked > 0 ? [`Cases with no answer to check: ${unchecked}.`] : []),
  ];
  return { ok: true, value: { cases, notes } };
}

function checkAnswer(expected: Json | undefined): Json[] {
  if (expected === undefined) return [];
  return typeof expected === 'object' ? ['EqualsExpected'] : [{ Contains: toText(expected) }];
}
