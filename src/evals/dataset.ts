import { isSeq, parseDocument, type Document } from 'yaml';
import { isJsonObject, parseJson, type Json, type JsonObject } from '../formats/json';
import type { Result } from '../formats/result';
import { checkAgainstSchema } from '../formats/schema-check';
import { readYamlAs, type ResultWithLine } from '../formats/yaml';
import { readEvaluatorName, readEvaluatorSpec, type EvaluatorSpec } from './evaluators/catalog';
import { readInputs, type CaseInputs } from './inputs';
import { PYTHON_YAML } from './python-yaml';

/** A case as a file of Pydantic Evals has it. */
export interface RawCase {
  name?: string | null;
  inputs: Json;
  expected_output?: Json;
  metadata?: Json;
  evaluators?: Json[];
}

interface Written {
  name?: string | null;
  cases: RawCase[];
  evaluators?: Json[];
  report_evaluators?: Json[];
}

export interface EvalCase {
  name: string;
  raw: RawCase;
  inputs: CaseInputs;
  /** Its own, and then the dataset's. */
  evaluators: EvaluatorSpec[];
}

/** What a dataset's text means. The text itself is what is kept and exported, so nothing of it is lost. */
export interface Dataset {
  name?: string;
  cases: EvalCase[];
  /** The names of its report evaluators. Paddock runs none of them. */
  reportEvaluators: string[];
}

const name = { type: ['string', 'null'] };
const list = { type: 'array' };
const closed = (required: string, properties: object): object => ({
  type: 'object',
  required: [required],
  additionalProperties: false,
  properties,
});

const SCHEMA = closed('cases', {
  $schema: { type: 'string' },
  name,
  evaluators: list,
  report_evaluators: list,
  cases: {
    ...list,
    items: closed('inputs', {
      name,
      inputs: {},
      expected_output: {},
      metadata: {},
      evaluators: list,
    }),
  },
});

function all<T>(results: Result<T>[]): Result<T[]> {
  return (
    results.find((result) => !result.ok) ?? {
      ok: true,
      value: results.flatMap((result) => (result.ok ? [result.value] : [])),
    }
  );
}

const usesIn = (written: Json[] = [], path: string): Result<EvaluatorSpec[]> =>
  all(written.map((one, index) => readEvaluatorSpec(one, `${path}.${index}`)));

function check(value: Json): Result<Dataset> {
  const file = checkAgainstSchema<Written>(SCHEMA, value, 'The dataset');
  if (!file.ok) return file;
  const shared = usesIn(file.value.evaluators, 'evaluators');
  if (!shared.ok) return shared;

  const taken = new Set<string>();
  const cases = all(
    file.value.cases.map((raw, index): Result<EvalCase> => {
      const name = raw.name || `Case ${index + 1}`;
      if (taken.has(name))
        return { ok: false, message: `cases.${index}.name is that of an earlier case.` };
      taken.add(name);
      const inputs = readInputs(raw.inputs, `cases.${index}.inputs`);
      if (!inputs.ok) return inputs;
      const own = usesIn(raw.evaluators, `cases.${index}.evaluators`);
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
  return readYamlAs(text, check, isJson(text) ? undefined : PYTHON_YAML);
}

export const detectExtension = (text: string): string => (isJson(text) ? 'json' : 'yaml');

const WRITING = { lineWidth: 0, aliasDuplicateObjects: false, directives: false };

export function writeDataset(name: string | undefined, cases: RawCase[]): string {
  const document: Document = parseDocument('', { ...PYTHON_YAML, ...WRITING });
  document.contents = document.createNode({ name, cases }, WRITING);
  return document.toString(WRITING);
}

/** Adds a case to a dataset's text, under a name that is free. Its comments and its other values stay as they are. */
export function appendCase(text: string, added: RawCase & { name: string }): Result<string> {
  const dataset = readDataset(text);
  if (!dataset.ok) return dataset;
  const taken = new Set(dataset.value.cases.map(({ name }) => name));
  let { name } = added;
  for (let number = 2; taken.has(name); number++) name = `${added.name} ${number}`;
  const one = { ...added, name } as unknown as JsonObject;
  return { ok: true, value: isJson(text) ? appendToJson(text, one) : appendToYaml(text, one) };
}

/** In the text itself, where 1.0 and a long number keep their digits. */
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
  document.addIn(['cases'], document.createNode(added, WRITING));
  return document.toString(WRITING);
}
