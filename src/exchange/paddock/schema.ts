import { POLICY_SCHEMA } from '../../policy/read';
import { AGENT_SCHEMA, SCENARIO_SCHEMA } from '../../scenarios/read';
import { MAX_PROGRAM_BYTES } from '../../tools/tool';
import { buildToolSchema, message, settings, toolSourceFields } from './schema-message';
import { base64, id, list, record, text, time } from './schema-parts';

export const VERSION = 1;
export const MAX_FILE_BYTES = 500_000_000;

const file = record(['name', 'data'], { name: text, data: { ...text, description: 'Base64' } });

export const TOOL_SCHEMA = buildToolSchema(
  record(['name', 'data'], { name: text, hash: text, data: base64(MAX_PROGRAM_BYTES) }),
);

const conversation = record(['messages'], {
  id,
  title: text,
  createdAt: time,
  updatedAt: time,
  leaf: { type: ['string', 'null'], description: 'The last message of the branch on show' },
  settings,
  messages: list(message),
  files: list(file),
});

const positions = list({ type: 'integer', minimum: 0 });

const switches = {
  ...record(['tools', 'policies', 'conversations'], {
    tools: positions,
    policies: positions,
    agents: positions,
    scenarios: positions,
    belongings: list(
      record([], {
        versions: list(
          record(['at', 'description', 'parameters', 'source'], { at: time, ...toolSourceFields }),
        ),
        values: list(file),
      }),
    ),
    conversations: list(
      record([], {
        tools: positions,
        policiesOn: positions,
        policiesOff: positions,
        pinnedAt: time,
      }),
    ),
  }),
  description: "In a backup: what was switched on, by position in the file's lists",
};

/** Published as `public/paddock.schema.json`, which a test keeps equal to it. */
export const FILE_SCHEMA = {
  $schema: 'https://json-schema.org/draft/2020-12/schema',
  title: 'Paddock file',
  ...record(['format', 'version'], {
    format: { const: 'paddock' },
    version: { const: VERSION },
    tools: list(TOOL_SCHEMA),
    policies: list(POLICY_SCHEMA),
    agents: list(AGENT_SCHEMA),
    scenarios: list(SCENARIO_SCHEMA),
    conversations: list(conversation),
    switches,
  }),
};
