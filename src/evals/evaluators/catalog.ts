import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import { errorMessage, type Result } from '../../formats/result';
import { checkAgainstSchema } from '../../formats/schema-check';
import { BFCL } from '../bfcl/evaluator';
import { OF_ANSWERS } from './answers';
import { OF_CALLS } from './calls';
import type { Evaluator, Evidence, Finding, Means } from './evaluator';
import { JUDGES } from './judges';
import { Script } from './script';
import { HasMatchingSpan } from './spans';

const EVALUATORS = new Map<string, Evaluator>(
  Object.entries({ ...OF_ANSWERS, ...OF_CALLS, HasMatchingSpan, ...JUDGES, Script, BFCL }),
);

/** An evaluator as a dataset names it, with arguments that have been checked. */
export interface Use {
  evaluator: string;
  args: JsonObject;
}

export type Named = Finding & { name: string };

export const nameIn = (written: Json): string =>
  typeof written === 'string' ? written : Object.keys(written ?? {}).join(', ');

/** Reads a bare name, a name with its first argument, or a name with named arguments. */
export function readUse(written: Json, path: string): Result<Use> {
  const refuse = (message: string): Result<never> => ({ ok: false, message: `${path} ${message}` });
  const [given = {}, second] = isJsonObject(written) ? Object.values(written) : [];
  if (second !== undefined || (typeof written !== 'string' && !isJsonObject(written)))
    return refuse('must be a name, or one name with its arguments.');
  const name = nameIn(written);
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
  const fault = read.ok ? found.faultIn?.(read.value) : read.message;
  return fault
    ? refuse(`is not a valid ${name}: ${fault}`)
    : { ok: true, value: { evaluator: name, args } };
}

/** Runs each evaluator, also after one has failed to. A name that is taken gets a number. */
export async function evaluate(
  uses: readonly Use[],
  evidence: Evidence,
  means: Means,
): Promise<{ findings: Named[]; faults: string[] }> {
  const findings = new Map<string, Named>();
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
