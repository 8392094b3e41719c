import { THINK_LEVELS } from '../agent';
import { isJsonObject, type Json, type JsonObject } from '../formats/json';
import type { Result } from '../formats/result';
import { checkAgainstSchema } from '../formats/schema-check';
import { HANDOFF_TYPES, type Agent, type Scenario } from './scenario';

const text = { type: 'string' };
const name = { ...text, minLength: 1, maxLength: 200 };
const names = { type: 'array', items: name };
const toolName = { ...text, pattern: '^[A-Za-z_][A-Za-z0-9_.-]{0,63}$' };
const flag = { type: 'boolean' };
const values = { type: 'object' };
const kind = { enum: HANDOFF_TYPES };
const record = (properties: object, required: string[] = []): object => ({
  type: 'object',
  required,
  properties,
});

const changeable = {
  description: text,
  greeting: text,
  return_greeting: text,
  voice: record({ name: text, rate: text }),
  template_vars: values,
};
const override = record({ ...changeable, add_tools: names });

export const AGENT_SCHEMA = record(
  {
    name,
    ...changeable,
    prompt: text,
    model: name,
    options: values,
    think: { enum: [true, false, ...THINK_LEVELS] },
    tools: names,
    tool_tags: names,
    policies: names,
    trigger: toolName,
    default_vars: values,
  },
  ['name'],
);

const edge = record(
  {
    from: name,
    to: name,
    tool: toolName,
    type: kind,
    share_context: flag,
    handoff_condition: text,
    context_vars: values,
  },
  ['from', 'to'],
);

export const SCENARIO_SCHEMA = record(
  {
    name,
    description: text,
    icon: text,
    agents: names,
    start_agent: name,
    template_vars: values,
    agent_defaults: override,
    agent_overrides: { ...values, additionalProperties: override },
    handoff_type: kind,
    handoffs: { type: 'array', items: edge },
    generic_handoff: record({
      enabled: flag,
      allowed_targets: names,
      default_type: kind,
      share_context: flag,
    }),
    suggestions: { type: 'array', items: text },
    sample_files: { ...values, additionalProperties: text },
  },
  ['name'],
);

/** In YAML a key with nothing after it is null, and means that nothing is set. */
function withoutNulls(value: Json): Json {
  if (Array.isArray(value)) return value.filter((item) => item !== null).map(withoutNulls);
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, child]) =>
      child === null ? [] : [[key, withoutNulls(child)]],
    ),
  );
}

/** Unknown fields are kept. A message starts with the path at fault. */
export function readAgent(value: Json): Result<Agent> {
  return checkAgainstSchema(AGENT_SCHEMA, withoutNulls(value), 'An agent');
}

/** Also reads the other names that an edge's fields go by, and `{}` for no edges. */
export function readScenario(given: Json): Result<Scenario> {
  const value = withoutNulls(given);
  if (!isJsonObject(value) || value.handoffs === undefined)
    return checkAgainstSchema(SCENARIO_SCHEMA, value, 'A scenario');
  const { handoffs } = value;
  const isNone = isJsonObject(handoffs) && Object.keys(handoffs).length === 0;
  const edges = Array.isArray(handoffs)
    ? handoffs.map((edge) => (isJsonObject(edge) ? inUsualNames(edge) : edge))
    : isNone
      ? []
      : handoffs;
  return checkAgainstSchema(SCENARIO_SCHEMA, { ...value, handoffs: edges }, 'A scenario');
}

function inUsualNames({
  from_agent,
  to_agent,
  tool_name,
  condition,
  greet_on_switch,
  ...edge
}: JsonObject): Json {
  const type =
    typeof greet_on_switch === 'boolean' ? (greet_on_switch ? 'announced' : 'discrete') : null;
  const aliases = {
    from: from_agent,
    to: to_agent,
    tool: tool_name,
    handoff_condition: condition,
    type,
  };
  return {
    ...Object.fromEntries(
      Object.entries(aliases).flatMap(([key, value]) => (value ? [[key, value]] : [])),
    ),
    ...edge,
  };
}
