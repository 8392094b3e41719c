import type { Message } from '../../agent';
import type { Json, JsonObject } from '../../formats/json';
import type { Sandbox } from '../../sandbox/sandbox';
import type { Trace } from '../../telemetry/trace';
import type { CaseInputs } from '../inputs/case-inputs';

/** Everything about a finished trial that an evaluator may look at. */
export interface TrialData {
  /** The case as it is written in the dataset. */
  rawCase: { inputs: Json; expected_output?: Json; metadata?: Json };
  inputs: CaseInputs;
  output: Json;
  ms: number;
  /** The messages before the turn's first reply, as the policies let the model see them. */
  promptMessages: Message[];
  /** The turn's replies and results. */
  generated: Message[];
  trace: Trace;
}

export interface JudgeRequest {
  prompt: string;
  schema: JsonObject;
  /** The model that the dataset names. */
  preferredModel?: string;
  options: JsonObject;
}

export interface Judge {
  model: string;
  simulated: boolean;
}

export interface EvaluatorDependencies {
  sandbox: Sandbox;
  signal: AbortSignal;
  /** Returns an answer that matches the request's schema, or throws. */
  askJudge: (request: JudgeRequest) => Promise<{ answer: JsonObject; judge: Judge }>;
}

/**
 * One result of an evaluator. A boolean value is an assertion, a number is a score, and a string
 * is a label.
 */
export interface EvalFinding {
  /** The default is the evaluator's name. */
  name?: string;
  value: boolean | number | string;
  reason?: string;
  /** The model that gave the verdict, if the finding is model-labelled. */
  judge?: Judge;
}

export interface Evaluator<Args = never> {
  /** The schema of each argument. A dataset may give the first argument without its name. */
  parameters: Record<string, object>;
  required?: string[];
  /** Checks what the schemas cannot, and returns an error message if the arguments are invalid. */
  validate?: (args: Args) => string | undefined;
  /** Throws if the evaluator cannot reach a verdict. */
  evaluate: (
    args: Args,
    trial: TrialData,
    dependencies: EvaluatorDependencies,
  ) => EvalFinding[] | Promise<EvalFinding[]>;
}

export const defineEvaluator = <Args>(definition: Evaluator<Args>): Evaluator<Args> => definition;

/** An assertion that fails if it is given a reason, and passes otherwise. */
export const failIf = (reason: string | false | undefined): EvalFinding[] => [
  reason ? { value: false, reason } : { value: true },
];

const PREVIEW_LENGTH = 200;

export function previewJson(value: unknown): string {
  const json = JSON.stringify(value ?? null);
  return json.length > PREVIEW_LENGTH ? `${json.slice(0, PREVIEW_LENGTH)}…` : json;
}

// Schemas for the parameters of evaluators.
export const STRING = { type: 'string' };
export const STRING_LIST = { type: 'array', items: STRING };
export const BOOLEAN = { type: 'boolean' };
export const WHOLE_NUMBER = { type: 'integer', minimum: 0 };
