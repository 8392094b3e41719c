import { ACTIONS, POINTS } from '../agent/guard';
import { IMAGE_TYPES, MAX_ATTACHMENT_BYTES } from '../agent/message';
import { MODEL_FAILURES, THINK_LEVELS } from '../agent/model';
import { LIMITS } from '../agent/settings';
import { FAILURES } from '../agent/toolbox';
import { POLICY_SCHEMA } from '../policy/read';
import { AGENT_SCHEMA, SCENARIO_SCHEMA } from '../scenarios/read';
import { MAX_PROGRAM_BYTES, TOOL_LIMITS, TOOL_NAME } from '../tools/tool';

export const VERSION = 1;
export const MAX_FILE_BYTES = 500_000_000;

const text = { type: 'string' };
const id = { type: 'string', minLength: 1, maxLength: 200 };
const amount = { type: 'number', minimum: 0 };
const time = { ...amount, maximum: 8.64e15, description: 'Milliseconds since 1970' };
const flag = { const: true };
const anyObject = { type: 'object' };

const list = (items: object): object => ({ type: 'array', items });
const record = (required: string[], properties: object): object => ({
  type: 'object',
  required,
  properties,
});
const amounts = (...names: string[]): object =>
  Object.fromEntries(names.map((name) => [name, amount]));
const bounded = (limits: Record<string, { least: number; most: number }>): object =>
  Object.fromEntries(
    Object.entries(limits).map(([name, { least, most }]) => [
      name,
      { type: 'integer', minimum: least, maximum: most },
    ]),
  );

const base64 = (mostBytes: number): object => ({
  ...text,
  maxLength: Math.ceil(mostBytes / 3) * 4,
  description: 'Base64',
});
const file = record(['name', 'data'], { name: text, data: { ...text, description: 'Base64' } });

const wording = {
  description: text,
  parameters: { ...anyObject, description: 'A JSON Schema' },
  source: text,
  language: text,
};

const tool = record(['name', 'source'], {
  name: { type: 'string', pattern: TOOL_NAME.source },
  ...wording,
  limits: record([], bounded(TOOL_LIMITS)),
  tags: list(text),
  tests: list(
    record(['arguments'], { arguments: anyObject, result: text, failure: { enum: FAILURES } }),
  ),
  program: record(['name', 'data'], { name: text, hash: text, data: base64(MAX_PROGRAM_BYTES) }),
});

const intent = { name: text, arguments: anyObject };
const calls = list(record(['id', 'name', 'arguments'], { id: text, ...intent }));

/** For each kind of ending, the fields that it cannot do without. */
const ENDINGS = {
  ...{ answered: [], empty: [], length: [], stopped: [], interrupted: [] },
  denied: ['point'],
  'written-calls': ['calls'],
  malformed: ['faults'],
  'step-limit': ['limit'],
  'repeat-limit': ['limit', 'name'],
  failed: ['failure'],
};

const ending = {
  ...record(['kind'], {
    kind: { enum: Object.keys(ENDINGS) },
    point: { enum: ['input', 'output'] },
    calls: list(record(['name', 'arguments'], intent)),
    faults: list(text),
    limit: amount,
    name: text,
    failure: record(['kind', 'message'], {
      kind: { enum: MODEL_FAILURES },
      message: text,
      detail: text,
      ...amounts('promptTokens', 'contextTokens'),
    }),
  }),
  allOf: Object.entries(ENDINGS)
    .filter(([, required]) => required.length > 0)
    .map(([kind, required]) => ({
      if: { properties: { kind: { const: kind } } },
      then: { required },
    })),
};

const attachment = {
  ...record(['name'], {
    name: text,
    text: { ...text, maxLength: MAX_ATTACHMENT_BYTES },
    mediaType: { enum: IMAGE_TYPES },
    data: base64(MAX_ATTACHMENT_BYTES),
  }),
  if: { required: ['text'] },
  else: { required: ['mediaType', 'data'] },
};

const callState = {
  content: text,
  createdAt: time,
  durationMs: amount,
  running: flag,
  waiting: flag,
  outside: flag,
  held: flag,
  original: anyObject,
  approvals: list(
    record(['title', 'choice'], { title: text, choice: { enum: ['once', 'always', 'deny'] } }),
  ),
  decisions: list(
    record(['policy', 'point', 'action'], {
      policy: text,
      point: { enum: POINTS },
      action: { enum: [...ACTIONS, 'evaluation_error'] },
      reason: text,
      match: text,
      changed: list(text),
      passed: flag,
      thinking: flag,
    }),
  ),
  conversions: list(record(['path', 'from', 'to'], { path: text })),
  failure: record(['kind', 'message'], {
    kind: { enum: FAILURES },
    message: text,
    hints: list(text),
    line: amount,
  }),
  logs: list(record(['level', 'text'], { level: text, text })),
};

const message = record(['role', 'content'], {
  id,
  parent: { type: ['string', 'null'], description: 'Absent for the message before this one' },
  role: { enum: ['user', 'assistant', 'tool', 'system'] },
  ...callState,
  ...amounts('firstTokenMs', 'thinkingMs'),
  ending,
  model: text,
  attachments: list(attachment),
  repair: flag,
  agent: text,
  greeting: text,
  greeted: record(['agent', 'text'], { agent: text, text }),
  handoff: record(['from', 'to', 'announced', 'sharesContext'], {
    ...{ from: text, to: text, announced: { type: 'boolean' }, sharesContext: { type: 'boolean' } },
    ...{ summary: text, context: anyObject, message: text, greeting: text },
  }),
  simulated: flag,
  structured: flag,
  sent: record(['estimate'], { ...amounts('estimate', 'window', 'leftOut'), firstKept: text }),
  thinking: text,
  calls,
  masks: list(record(['id'], { id: text, content: text, calls, denied: flag })),
  written: flag,
  usage: record(
    [],
    amounts('promptTokens', 'replyTokens', 'loadMs', 'promptMs', 'replyMs', 'totalMs'),
  ),
  callId: text,
  name: text,
  acts: list(
    record(['id', 'name', 'arguments', 'content'], {
      id,
      within: id,
      host: flag,
      ...intent,
      ...callState,
    }),
  ),
});

const conversation = record(['messages'], {
  id,
  title: text,
  createdAt: time,
  updatedAt: time,
  leaf: { type: ['string', 'null'], description: 'The last message of the branch on show' },
  settings: record([], {
    model: text,
    scenario: text,
    agent: text,
    oneModel: { type: 'boolean' },
    system: text,
    options: anyObject,
    think: { enum: [true, false, ...THINK_LEVELS] },
    format: { anyOf: [{ const: 'json' }, anyObject] },
    dropThinking: { type: 'boolean' },
    codeMode: { type: 'boolean' },
    ...bounded(LIMITS),
  }),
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
          record(['at', 'description', 'parameters', 'source'], { at: time, ...wording }),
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
    tools: list(tool),
    policies: list(POLICY_SCHEMA),
    agents: list(AGENT_SCHEMA),
    scenarios: list(SCENARIO_SCHEMA),
    conversations: list(conversation),
    switches,
  }),
};
