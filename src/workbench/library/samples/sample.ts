import type { JsonObject } from '../../../formats/json';
import type { Policy } from '../../../policy/policy';
import type { Agent, Scenario } from '../../../scenarios/scenario';
import type { Tool } from '../../../tools/tool';

/** A scenario that ships with Paddock. Its tools and policies start switched off, and its agents use them by name. */
export interface SampleScenario {
  scenario: Scenario;
  agents: Agent[];
  /** A tool with `writes` starts with the grant to write files, as well as to read them. */
  tools: (Tool & { writes?: true })[];
  policies: Policy[];
}

export const stringParameter = (description: string): JsonObject => ({
  type: 'string',
  description,
});

export function parametersSchema(
  properties: JsonObject,
  required = Object.keys(properties),
): JsonObject {
  return { type: 'object', properties, ...(required.length > 0 && { required }) };
}
