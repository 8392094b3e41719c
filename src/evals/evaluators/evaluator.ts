import type { Message } from '../../agent';
import type { Json, JsonObject } from '../../formats/json';
import type { Sandbox } from '../../sandbox/sandbox';
import type { Trace } from '../../telemetry/trace';
import type { CaseInputs } from '../inputs';

/** What a trial left for the evaluators. */
export interface TrialData {
  /** The case, as its file has it. */
  rawCase: { inputs: Json; expected_output?: Json; metadata?: Json };
  inputs: CaseInputs;
  output: Json;
  ms: number;
  /** What was said up to the turn, as the policies let the model see it. */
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
  /** Gives an answer that fits the schema, or throws. */
  askJudge: (judging: JudgeRequest) => Promise<{ answer: JsonObject; judge: Judge }>;
}

/** A boolean is an assertion, a number a score, and a text a label. */
export interface EvalFinding {
  /** Else it has the evaluator's. */
  name?: string;
  value: boolean | number | string;
  reason?: string;
  /** It is model-labelled, and by this model. */
  judge?: Judge;
}

export interface Evaluator<Args = never> {
  /** The schema of each argument. A value by itself is the first. */
  parameters: Record<string, object>;
  required?: string[];
  /** What is wrong with arguments that fit those schemas. */
  validate?: (args: Args) => string | undefined;
  /** It throws if it cannot tell. */
  evaluate: (
    args: Args,
    evidence: TrialData,
    means: EvaluatorDependencies,
  ) => EvalFinding[] | Promise<EvalFinding[]>;
}

export const defineEvaluator = <Args>(definition: Evaluator<Args>): Evaluator<Args> => definition;

/** An assertion that holds unless there is a reason against it. */
export const failIf = (reason: string | false | undefined): EvalFinding[] => [
  reason ? { value: false, reason } : { value: true },
];

const SHOWN_LENGTH = 200;

export function previewJson(value: unknown): string {
  const json = JSON.stringify(value ?? null);
  return json.length > SHOWN_LENGTH ? `${json.slice(0, SHOWN_LENGTH)}…` : json;
}

export const STRING = { type: 'string' };
export const STRING_LIST = { type: 'array', items: STRING };
export const BOOLEAN = { type: 'boolean' };
export const WHOLE_NUMBER = { type: 'integer', minimum: 0 };
