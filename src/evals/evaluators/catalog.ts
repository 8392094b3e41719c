import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import { errorMessage, type Result } from '../../formats/result';
import { checkAgainstSchema } from '../../formats/schema-check';
import { BFCL } from '../bfcl/evaluator';
import { ANSWER_EVALUATORS } from './answers';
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

export const readEvaluatorName = (written: Json): string =>
  typeof written === 'string' ? written : Object.keys(written ?? {}).join(', ');

/** Reads a bare name, a name with its first argument, or a name with named arguments. */
export function readEvaluatorSpec(written: Json, path: string): Result<EvaluatorSpec> {
  const refuse = (message: string): Result<never> => ({ ok: false, message: `${path} ${message}` });
  const [given = {}, second] = isJsonObject(written) ? Object.values(written) : [];
  if (second !== undefined || (typeof written !== 'string' && !isJsonObject(written)))
    return refuse('must be a name, or one name with its arguments.');
  const name = readEvaluatorName(written);
  const found = EVALUATORS.get(name);
  if (!found)
    return refuse(
      `names ${name}, which Paddock does not have. It has: ${[...EVALUATORS.keys()].join(', ')}.`,
    );

  const properties = { ...found.parameters, evaluation_name: { type: ['string', 'null'] } };
  const args = isJsonObject(given) ? given : { [Object.keys(properties)[0] ?? '']: given };
  const read = checkAgainstSchema<never>(
    { properties, required: found.required ?? [], additionalProperties: false },
    args,
    'It',
  );
  const fault = read.ok ? found.validate?.(read.value) : read.message;
  return fault
    ? refuse(`is not a valid ${name}: ${fault}`)
    : { ok: true, value: { evaluator: name, args } };
}

/** Runs each evaluator, also after one has failed to. A name that is taken gets a number. */
export async function runEvaluators(
  uses: readonly EvaluatorSpec[],
  evidence: TrialData,
  means: EvaluatorDependencies,
): Promise<{ findings: NamedFinding[]; faults: string[] }> {
  const findings = new Map<string, NamedFinding>();
  const faults: string[] = [];
  for (const { evaluator, args } of uses) {
    const usual = typeof args.evaluation_name === 'string' ? args.evaluation_name : evaluator;
    try {
      for (const finding of (await EVALUATORS.get(evaluator)?.evaluate(
        args as never,
        evidence,
        means,
      )) ?? []) {
        const stem = finding.name ?? usual;
        let name = stem;
        for (let number = 2; findings.has(name); number++) name = `${stem}_${number}`;
        findings.set(name, { ...finding, name });
      }
    } catch (error) {
      faults.push(`${usual} could not be evaluated. ${errorMessage(error)}`);
    }
  }
  return { findings: [...findings.values()], faults };
}
