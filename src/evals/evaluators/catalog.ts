import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import { errorMessage, type Result } from '../../formats/result';
import { checkAgainstSchema } from '../../formats/schema-check';
import { ANSWER_EVALUATORS } from './answers';
import { BFCL } from './bfcl';
import { CALL_EVALUATORS } from './calls';
import type { EvalFinding, Evaluator, EvaluatorDependencies, TrialData } from './evaluator';
import { JUDGE_EVALUATORS } from './judges';
import { Script } from './script';
import { HasMatchingSpan } from './spans';

const EVALUATORS = new Map<string, Evaluator>(
  Object.entries({
    ...ANSWER_EVALUATORS,
    ...CALL_EVALUATORS,
    HasMatchingSpan,
    ...JUDGE_EVALUATORS,
    Script,
    BFCL,
  }),
);

/** An evaluator as a dataset names it, with arguments that have been checked. */
export interface EvaluatorSpec {
  evaluator: string;
  args: JsonObject;
}

export type NamedFinding = EvalFinding & { name: string };

export const readEvaluatorName = (raw: Json): string =>
  typeof raw === 'string' ? raw : Object.keys(raw ?? {}).join(', ');

/** Reads a bare name, a name with its first argument, or a name with named arguments. */
export function readEvaluatorSpec(raw: Json, path: string): Result<EvaluatorSpec> {
  const refuse = (message: string): Result<never> => ({ ok: false, message: `${path} ${message}` });
  const [given = {}, secondEntry] = isJsonObject(raw) ? Object.values(raw) : [];
  if (secondEntry !== undefined || (typeof raw !== 'string' && !isJsonObject(raw)))
    return refuse('must be a name, or one name with its arguments.');
  const name = readEvaluatorName(raw);
  const evaluator = EVALUATORS.get(name);
  if (!evaluator)
    return refuse(
      `names ${name}, which Paddock does not have. It has: ${[...EVALUATORS.keys()].join(', ')}.`,
    );

  const properties = { ...evaluator.parameters, evaluation_name: { type: ['string', 'null'] } };
  const args = isJsonObject(given) ? given : { [Object.keys(properties)[0] ?? '']: given };
  const read = checkAgainstSchema<never>(
    { properties, required: evaluator.required ?? [], additionalProperties: false },
    args,
    'The evaluator',
  );
  const problem = read.ok ? evaluator.validate?.(read.value) : read.message;
  return problem
    ? refuse(`is not a valid ${name}: ${problem}`)
    : { ok: true, value: { evaluator: name, args } };
}

/**
 * Runs every evaluator, even after one has thrown. A finding whose name is already used gets a
 * number.
 */
export async function runEvaluators(
  specs: readonly EvaluatorSpec[],
  trial: TrialData,
  dependencies: EvaluatorDependencies,
): Promise<{ findings: NamedFinding[]; errors: string[] }> {
  const findings = new Map<string, NamedFinding>();
  const errors: string[] = [];
  for (const { evaluator, args } of specs) {
    const defaultName = typeof args.evaluation_name === 'string' ? args.evaluation_name : evaluator;
    try {
      const results = await EVALUATORS.get(evaluator)?.evaluate(args as never, trial, dependencies);
      for (const finding of results ?? []) {
        const baseName = finding.name ?? defaultName;
        let name = baseName;
        for (let number = 2; findings.has(name); number++) name = `${baseName}_${number}`;
        findings.set(name, { ...finding, name });
      }
    } catch (error) {
      errors.push(`${defaultName} could not be evaluated. ${errorMessage(error)}`);
    }
  }
  return { findings: [...findings.values()], errors };
}
