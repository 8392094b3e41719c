import type { Json } from '../../formats/json';

/** A case as it is written in a Pydantic Evals file. */
export interface RawCase {
  name?: string | null;
  inputs: Json;
  expected_output?: Json;
  metadata?: Json;
  evaluators?: Json[];
}
