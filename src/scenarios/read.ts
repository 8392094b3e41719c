import { COLUMN_FORMATS, THINK_LEVELS } from '../agent';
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
const handoffType = { enum: HANDOFF_TYPES };
const objectSchema = (properties: object, required: string[] = []): object => ({
  type: 'object',
  required,
  properties,
});

const overridableFields = {
  description: text,
  greeting: text,
  return_greeting: text,
  voice: objectSchema({ name: text, rate: text }),
  template_vars: values,
};
const override = objectSchema({ ...overridableFields, add_tools: names });

export const TEXT_ATTACHMENT_FIELDS = {
  name: text,
  text,
  kind: { enum: ['document', 'table'] },
  corrections: objectSchema({
    headerRow: { type: 'integer', minimum: 0 },
    formats: {
      type: 'array',
      items: objectSchema({ column: text, format: { enum: COLUMN_FORMATS } }, ['column', 'format']),
    },
    keepsAllRows: flag,
  }),
};

export const AGENT_SCHEMA = objectSchema(
  {
    name,
    ...overridableFields,
    prompt: text,
    model: name,
    options: values,
    think: { enum: [true, false, ...THINK_LEVELS] },
    tools: names,
    tool_tags: names,
    policies: names,
    attached_documents: {
      type: 'array',
      items: objectSchema(TEXT_ATTACHMENT_FIELDS, ['name', 'text']),
    },
    trigger: toolName,
    default_vars: values,
  },
  ['name'],
);

const edge = objectSchema(
  {
    from: name,
    to: name,
    tool: toolName,
    type: handoffType,
    share_context: flag,
    handoff_condition: text,
    context_vars: values,
  },
  ['from', 'to'],
);

export const SCENARIO_SCHEMA = objectSchema(
  {
    name,
    description: text,
    icon: text,
    agents: names,
    start_agent: name,
    template_vars: values,
    agent_defaults: override,
    agent_overrides: { ...values, additionalProperties: override },
    handoff_type: handoffType,
    handoffs: { type: 'array', items: edge },
    generic_handoff: objectSchema({
      enabled: flag,
      allowed_targets: names,
      default_type: handoffType,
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

/**
 * Checks an agent from a file or an editor. Unknown fields are kept. An error message starts with
 * the path of the wrong field.
 */
export function readAgent(value: Json): Result<Agent> {
  return checkAgainstSchema(AGENT_SCHEMA, withoutNulls(value), 'An agent');
}

/**
 * Checks a scenario as `readAgent` checks an agent. An edge's fields may go by their aliases, and
 * `handoffs: {}` means no edges.
 */
export function readScenario(given: Json): Result<Scenario> {
  const value = withoutNulls(given);
  if (!isJsonObject(value) || value.handoffs === undefined)
    return checkAgainstSchema(SCENARIO_SCHEMA, value, 'A scenario');
  const handoffs = normaliseHandoffs(value.handoffs);
  return checkAgainstSchema(SCENARIO_SCHEMA, { ...value, handoffs }, 'A scenario');
}

function normaliseHandoffs(handoffs: Json): Json {
  if (Array.isArray(handoffs))
    return handoffs.map((edge) => (isJsonObject(edge) ? resolveEdgeAliases(edge) : edge));
  return isJsonObject(handoffs) && Object.keys(handoffs).length === 0 ? [] : handoffs;
}

function resolveEdgeAliases({
  from_agent,
  to_agent,
  tool_name,
  condition,
  greet_on_switch,
  ...edge
}: JsonObject): Json {
  const typeFromGreeting = greet_on_switch ? 'announced' : 'discrete';
  const aliases = {
    from: from_agent,
    to: to_agent,
    tool: tool_name,
    handoff_condition: condition,
    type: typeof greet_on_switch === 'boolean' ? typeFromGreeting : null,
  };
  return {
    ...Object.fromEntries(
      Object.entries(aliases).flatMap(([key, value]) => (value ? [[key, value]] : [])),
    ),
    ...edge,
  };
}
