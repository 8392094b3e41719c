// The parts of the Paddock file's schema that describe a message, and the tools and settings that it may record.
import {
  ACTIONS,
  FAILURE_KINDS,
  IMAGE_TYPES,
  LIMITS,
  MAX_ATTACHMENT_BYTES,
  MODEL_FAILURES,
  POINTS,
  RETRY_REASONS,
  SOURCES,
  THINK_LEVELS,
} from '../../agent';
import { DOCUMENT_LIMITS } from '../../documents/limits';
import { POLICY_SCHEMA } from '../../policy/read';
import { AGENT_SCHEMA, SCENARIO_SCHEMA, TEXT_ATTACHMENT_FIELDS } from '../../scenarios/read';
import { TOOL_LIMITS, TOOL_NAME } from '../../tools/tool';
import {
  amount,
  amounts,
  anyObject,
  base64,
  bounded,
  byName,
  flag,
  id,
  list,
  record,
  text,
  time,
} from './schema-parts';

export const toolSourceFields = {
  description: text,
  parameters: { ...anyObject, description: 'A JSON Schema' },
  source: text,
  language: text,
};

export const buildToolSchema = (program: object): object =>
  record(['name', 'source'], {
    name: { type: 'string', pattern: TOOL_NAME.source },
    ...toolSourceFields,
    limits: record([], bounded(TOOL_LIMITS)),
    tags: list(text),
    tests: list(
      record(['arguments'], {
        arguments: anyObject,
        result: text,
        failure: { enum: FAILURE_KINDS },
      }),
    ),
    program,
    skillHeader: anyObject,
    skillFiles: list({
      ...record(['name'], { name: text, text, data: base64(MAX_ATTACHMENT_BYTES) }),
      if: { required: ['text'] },
      else: { required: ['data'] },
    }),
  });

export const settings = record([], {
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
  autoCompact: { type: 'boolean' },
  ...bounded(LIMITS),
});

const callRequest = { name: text, arguments: anyObject };
const calls = list(
  record(['id', 'name', 'arguments'], { id: text, ...callRequest, requestedName: text }),
);

/** For each kind of ending, the fields that it cannot do without. */
const ENDINGS = {
  answered: [],
  empty: [],
  length: [],
  stopped: [],
  interrupted: [],
  denied: ['point'],
  'written-calls': ['calls'],
  'client-calls': [],
  malformed: ['faults'],
  'step-limit': ['limit'],
  'repeat-limit': ['limit', 'name'],
  failed: ['failure'],
};

const ending = {
  ...record(['kind'], {
    kind: { enum: Object.keys(ENDINGS) },
    point: { enum: ['input', 'output'] },
    calls: list(record(['name', 'arguments'], callRequest)),
    faults: list(text),
    limit: amount,
    name: text,
    failure: record(['kind', 'message'], {
      kind: { enum: MODEL_FAILURES },
      message: text,
      detail: text,
      ...amounts('status', 'promptTokens', 'contextTokens'),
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
    ...TEXT_ATTACHMENT_FIELDS,
    text: { ...text, maxLength: DOCUMENT_LIMITS.bytes },
    mediaType: { enum: IMAGE_TYPES },
    data: base64(MAX_ATTACHMENT_BYTES),
  }),
  if: { required: ['text'] },
  else: { required: ['mediaType', 'data'] },
};

const failure = record(['kind', 'message'], {
  kind: { enum: FAILURE_KINDS },
  message: text,
  hints: list(text),
  line: amount,
});

const sources = byName(
  record(['from'], { from: { enum: SOURCES }, message: text, edited: flag, outsidePart: text }),
);

const resultFiles = (required: string[]): object =>
  list(
    record(['name', 'mediaType', ...required], {
      name: text,
      mediaType: text,
      data: base64(MAX_ATTACHMENT_BYTES),
    }),
  );

const callState = {
  content: text,
  createdAt: time,
  durationMs: amount,
  running: flag,
  waiting: flag,
  outside: flag,
  isText: flag,
  held: flag,
  remote: flag,
  progress: record(['done'], {
    done: { type: 'number' },
    total: { type: 'number' },
    message: text,
  }),
  original: anyObject,
  argumentSources: sources,
  approvals: list(
    record(['title', 'choice'], {
      title: text,
      choice: { enum: ['once', 'always', 'deny'] },
      edited: flag,
    }),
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
  conversions: list(record(['path', 'from'], { path: text })),
  failure,
  logs: list(record(['level', 'text'], { level: text, text })),
};

const versions = list({ ...text, pattern: '@' });

const setup = {
  ...record([], {
    tools: versions,
    policies: versions,
    agents: versions,
    scenarios: versions,
    off: versions,
    importedThrough: text,
    settings,
    versions: record([], {
      tools: byName({
        ...buildToolSchema(record(['name'], { name: text })),
        required: ['name', 'description', 'parameters', 'source'],
      }),
      policies: byName(POLICY_SCHEMA),
      agents: byName(AGENT_SCHEMA),
      scenarios: byName(SCENARIO_SCHEMA),
    }),
  }),
  description: 'What the turn that starts here ran with',
};

const callRecording = {
  ...byName(
    record([], {
      unread: amount,
      answer: {
        ...record(['ok'], {
          ok: { type: 'boolean' },
          content: text,
          json: flag,
          outside: flag,
          failure,
          files: resultFiles(['data']),
          logs: callState.logs,
          handoff: false,
        }),
        if: { properties: { ok: flag } },
        then: { required: ['content'] },
        else: { required: ['failure'] },
      },
      readings: byName(
        list({ type: 'array', prefixItems: [{}, { type: 'integer' }], minItems: 2 }),
      ),
    }),
  ),
  description: 'What the call took from outside, by the place within it',
};

export const message = record(['role', 'content'], {
  id,
  parent: { type: ['string', 'null'], description: 'Absent for the message before this one' },
  role: { enum: ['user', 'assistant', 'tool', 'system'] },
  ...callState,
  ...amounts('firstTokenMs', 'thinkingMs', 'heard'),
  ending,
  model: text,
  attachments: list(attachment),
  repair: flag,
  agent: text,
  greeting: text,
  greeted: record(['agent', 'text'], { agent: text, text }),
  handoff: record(['from', 'to', 'announced', 'sharesContext'], {
    from: text,
    to: text,
    announced: { type: 'boolean' },
    sharesContext: { type: 'boolean' },
    summary: text,
    context: anyObject,
    message: text,
    greeting: text,
  }),
  simulated: flag,
  structured: flag,
  sent: record(['estimate'], {
    ...amounts('estimate', 'window', 'leftOut'),
    firstKept: text,
    shortened: byName(amount),
    tools: list(text),
  }),
  retrieval: record(['withheld', 'passages'], {
    withheld: list(text),
    passages: list(
      record(['document', 'text'], { document: text, page: amount, text, isAttached: flag }),
    ),
    note: text,
  }),
  retried: { enum: RETRY_REASONS },
  summary: record([], { through: text, edited: flag }),
  thinking: text,
  calls,
  masks: list(record(['id'], { id: text, content: text, calls, denied: flag })),
  written: flag,
  usage: record(
    [],
    amounts('promptTokens', 'replyTokens', 'loadMs', 'promptMs', 'replyMs', 'totalMs'),
  ),
  setup,
  tape: callRecording,
  sealed: flag,
  resultFiles: resultFiles([]),
  handoffSources: sources,
  resultSource: { enum: ['outside', 'model'] },
  callId: text,
  name: text,
  acts: list(
    record(['id', 'name', 'arguments', 'content'], {
      id,
      within: id,
      host: flag,
      ...callRequest,
      ...callState,
    }),
  ),
});
