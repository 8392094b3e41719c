import type { Message } from '../../agent';
import type { Json, JsonObject } from '../../formats/json';
import type { Sandbox } from '../../sandbox/sandbox';
import type { Trace } from '../../telemetry/trace';
import type { Inputs } from '../inputs';

/** What a trial left for the evaluators. */
export interface Evidence {
  /** The case, as its file has it. */
  written: { inputs: Json; expected_output?: Json; metadata?: Json };
  inputs: Inputs;
  output: Json;
  ms: number;
  /** What was said up to the turn, as the policies let the model see it. */
  before: Message[];
  /** The turn's replies and results. */
  work: Message[];
  trace: Trace;
}

export interface Judging {
  prompt: string;
  schema: JsonObject;
  /** The model that the dataset names. */
  wanted?: string;
  options: JsonObject;
}

export interface Judge {
  model: string;
  simulated: boolean;
}

export interface Means {
  sandbox: Sandbox;
  signal: AbortSignal;
  /** Gives an answer that fits the schema, or throws. */
  askJudge: (judging: Judging) => Promise<{ answer: JsonObject; judge: Judge }>;
}

/** A boolean is an assertion, a number a score, and a text a label. */
export interface Finding {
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
  faultIn?: (args: Args) => string | undefined;
  /** It throws if it cannot tell. */
  evaluate: (args: Args, evidence: Evidence, means: Means) => Finding[] | Promise<Finding[]>;
}

export const evaluator = <Args>(definition: Evaluator<Args>): Evaluator<Args> => definition;

/** An assertion that holds unless there is a reason against it. */
export const unless = (reason: string | false | undefined): Finding[] => [
  reason ? { value: false, reason } : { value: true },
];

const SHOWN_LENGTH = 200;

export function shown(value: unknown): string {
  const json = JSON.stringify(value ?? null);
  return json.length > SHOWN_LENGTH ? `${json.slice(0, SHOWN_LENGTH)}…` : json;
}

export const text = { type: 'string' };
export const texts = { type: 'array', items: text };
export const flag = { type: 'boolean' };
export const whole = { type: 'integer', minimum: 0 };
