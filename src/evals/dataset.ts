import { isSeq, parseDocument, type Document } from 'yaml';
import { isJsonObject, parseJson, type Json, type JsonObject } from '../formats/json';
import type { Result } from '../formats/result';
import { checkAgainstSchema } from '../formats/schema-check';
import { readYamlAs, type ResultWithLine } from '../formats/yaml';
import { readEvaluatorName, readEvaluatorSpec, type EvaluatorSpec } from './evaluators/catalog';
import { readInputs, type CaseInputs } from './inputs/case-inputs';
import type { RawCase } from './inputs/raw-case';
import { PYTHON_YAML } from './python-yaml';

interface RawDataset {
  name?: string | null;
  cases: RawCase[];
  evaluators?: Json[];
  report_evaluators?: Json[];
}

export interface EvalCase {
  name: string;
  raw: RawCase;
  inputs: CaseInputs;
  /** The case's own evaluators, followed by the dataset's. */
  evaluators: EvaluatorSpec[];
}

/**
 * A parsed dataset. The text is what Paddock stores and exports, so that comments and formatting
 * are never lost.
 */
export interface Dataset {
  name?: string;
  cases: EvalCase[];
  /** The names of the dataset's report evaluators, which Paddock does not run. */
  reportEvaluators: string[];
}

const name = { type: ['string', 'null'] };
const list = { type: 'array' };
const closedObject = (required: string, properties: object): object => ({
  type: 'object',
  required: [required],
  additionalProperties: false,
  properties,
});

const SCHEMA = closedObject('cases', {
  $schema: { type: 'string' },
  name,
  evaluators: list,
  report_evaluators: list,
  cases: {
    ...list,
    items: closedObject('inputs', {
      name,
      inputs: {},
      expected_output: {},
      metadata: {},
      evaluators: list,
    }),
  },
});

function collectResults<T>(results: Result<T>[]): Result<T[]> {
  return (
    results.find((result) => !result.ok) ?? {
      ok: true,
      value: results.flatMap((result) => (result.ok ? [result.value] : [])),
    }
  );
}

const readEvaluatorSpecs = (written: Json[] = [], path: string): Result<EvaluatorSpec[]> =>
  collectResults(written.map((item, index) => readEvaluatorSpec(item, `${path}.${index}`)));

function parseDataset(value: Json): Result<Dataset> {
  const file = checkAgainstSchema<RawDataset>(SCHEMA, value, 'The dataset');
  if (!file.ok) return file;
  const shared = readEvaluatorSpecs(file.value.evaluators, 'evaluators');
  if (!shared.ok) return shared;

  const usedNames = new Set<string>();
  const cases = collectResults(
    file.value.cases.map((raw, index): Result<EvalCase> => {
      const name = raw.name || `Case ${index + 1}`;
      if (usedNames.has(name))
        return {
          ok: false,
          message: `cases.${index}.name is already the name of an earlier case.`,
        };
      usedNames.add(name);
      const inputs = readInputs(raw.inputs, `cases.${index}.inputs`);
      if (!inputs.ok) return inputs;
      const own = readEvaluatorSpecs(raw.evaluators, `cases.${index}.evaluators`);
      if (!own.ok) return own;
      const evaluators = [...own.value, ...shared.value];
      return { ok: true, value: { name, raw, inputs: inputs.value, evaluators } };
    }),
  );
  if (!cases.ok) return cases;
  const reportEvaluators = (file.value.report_evaluators ?? []).map(readEvaluatorName);
  return {
    ok: true,
    value: { name: file.value.name ?? undefined, cases: cases.value, reportEvaluators },
  };
}

const isJson = (text: string): boolean => isJsonObject(parseJson(text));

export function readDataset(text: string): ResultWithLine<Dataset> {
  return readYamlAs(text, parseDataset, isJson(text) ? undefined : PYTHON_YAML);
}

export const detectExtension = (text: string): string => (isJson(text) ? 'json' : 'yaml');

const WRITE_OPTIONS = { lineWidth: 0, aliasDuplicateObjects: false, directives: false };

export function writeDataset(name: string | undefined, cases: RawCase[]): string {
  const document: Document = parseDocument('', { ...PYTHON_YAML, ...WRITE_OPTIONS });
  document.contents = document.createNode({ name, cases }, WRITE_OPTIONS);
  return document.toString(WRITE_OPTIONS);
}

/** Adds a case to a dataset's text, under an unused name. Comments and other values are preserved. */
export function appendCase(text: string, added: RawCase & { name: string }): Result<string> {
  const dataset = readDataset(text);
  if (!dataset.ok) return dataset;
  const usedNames = new Set(dataset.value.cases.map(({ name }) => name));
  let { name } = added;
  for (let number = 2; usedNames.has(name); number++) name = `${added.name} ${number}`;
  const item = { ...added, name } as unknown as JsonObject;
  return { ok: true, value: isJson(text) ? appendToJson(text, item) : appendToYaml(text, item) };
}

/**
 * Edits the text directly, because parsing and rewriting it would change 1.0 and very long
 * numbers.
 */
function appendToJson(text: string, added: JsonObject): string {
  const cases = parseDocument(text).get('cases', true);
  if (!isSeq(cases) || !cases.range) return text;
  const end = cases.range[1] - 1;
  const lines = JSON.stringify(added, null, 2).replaceAll('\n', '\n    ');
  return `${text.slice(0, end).trimEnd()}${cases.items.length > 0 ? ',' : ''}\n    ${lines}\n  ${text.slice(end)}`;
}

function appendToYaml(text: string, added: JsonObject): string {
  const document = parseDocument(text.replace(/\r\n?/g, '\n'), {
    ...PYTHON_YAML,
    intAsBigInt: true,
  });
  const cases = document.get('cases', true);
  if (isSeq(cases)) cases.flow &&= cases.items.length > 0;
  document.addIn(['cases'], document.createNode(added, WRITE_OPTIONS));
  return document.toString(WRITE_OPTIONS);
}
