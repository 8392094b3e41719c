// The shape of each kind of stored record. A shape must not demand more than a Paddock file's schema does.
import { ACTIONS, POINTS, SOURCES } from '../agent';
import {
  byName,
  matchesShape,
  oneOf,
  optional,
  type FieldShapes,
  type RecordShape,
} from './record-shape';

const TEXTS: RecordShape = ['string'];
const ID_OR_NULL: RecordShape = (value) => value === null || typeof value === 'string';
const NAMED: FieldShapes = { name: 'string' };
const CALL_REQUEST: FieldShapes = { ...NAMED, arguments: 'object' };
const FAILURE: FieldShapes = { kind: 'string', message: 'string' };
const ATTACHMENT: FieldShapes = { ...NAMED, ...optional('string', 'text', 'data') };
const SETTINGS: FieldShapes = {
  ...optional('string', 'model', 'scenario', 'agent', 'system'),
  ...optional('number', 'maxSteps', 'maxRepeats', 'resultChars'),
  'options?': 'object',
};

const ARGUMENT_SOURCES = byName({ from: oneOf(...SOURCES) });

const CALL_STATE: FieldShapes = {
  content: 'string',
  ...optional('number', 'createdAt', 'durationMs'),
  'decisions?': [{ policy: 'string', point: 'string', action: 'string', 'changed?': TEXTS }],
  'approvals?': [{ title: 'string' }],
  'argumentSources?': ARGUMENT_SOURCES,
  'conversions?': [{ path: 'string' }],
  'logs?': [{ text: 'string' }],
  'failure?': { ...FAILURE, 'hints?': TEXTS },
};

export const MESSAGE: FieldShapes = {
  parent: ID_OR_NULL,
  role: oneOf('user', 'assistant', 'tool', 'system'),
  ...CALL_STATE,
  ...optional('string', 'thinking', 'model', 'agent', 'greeting', 'name', 'callId'),
  ...optional('object', 'usage', 'sent', 'tape', 'summary'),
  'attachments?': [ATTACHMENT],
  'retrieval?': { withheld: TEXTS, passages: [{ document: 'string', text: 'string' }] },
  'greeted?': { agent: 'string', text: 'string' },
  'calls?': [{ id: 'string', ...CALL_REQUEST }],
  'masks?': [{ id: 'string', 'content?': 'string', 'calls?': [CALL_REQUEST] }],
  'acts?': [{ id: 'string', ...CALL_REQUEST, ...CALL_STATE }],
  'handoff?': { from: 'string', to: 'string' },
  'resultFiles?': [{ ...NAMED, mediaType: 'string', 'data?': 'string' }],
  'handoffSources?': ARGUMENT_SOURCES,
  'ending?': {
    kind: 'string',
    'failure?': { ...FAILURE, 'detail?': 'string' },
    'calls?': [CALL_REQUEST],
    'faults?': TEXTS,
  },
  'setup?': {
    ...optional(TEXTS, 'tools', 'policies', 'agents', 'scenarios', 'off'),
    'settings?': SETTINGS,
    'versions?': optional(byName('object'), 'tools', 'policies', 'agents', 'scenarios'),
  },
};

export const CHAT: FieldShapes = {
  title: 'string',
  createdAt: 'number',
  updatedAt: 'number',
  leaf: ID_OR_NULL,
  settings: SETTINGS,
  ...optional(TEXTS, 'tools', 'waivers', 'cast', 'continuedAt'),
  'policies?': 'object',
  'pinnedAt?': 'number',
};

export const DRAFT: FieldShapes = { 'text?': 'string', 'files?': [{ attachment: ATTACHMENT }] };

export const ENTRY: FieldShapes = {
  enabled: 'boolean',
  order: 'number',
  'draft?': 'object',
  'grants?': TEXTS,
  'versions?': [{ at: 'number', source: 'string' }],
  'watched?': { folder: 'string', name: 'string', version: 'string' },
  'mcp?': { ...NAMED, address: 'string' },
};

export const TOOL: FieldShapes = {
  ...NAMED,
  description: 'string',
  parameters: 'object',
  source: 'string',
  'language?': 'string',
  'limits?': optional('number', 'timeMs', 'memoryMiB'),
  'tags?': TEXTS,
  'tests?': [{ arguments: 'object' }],
  'program?': NAMED,
  'skillFiles?': [{ ...NAMED, ...optional('string', 'text', 'data') }],
};

const CONDITION: RecordShape = (value) => CONDITIONS.some((shape) => matchesShape(value, shape));
const CONDITIONS: RecordShape[] = [
  { field: 'string', equals: (value) => value !== undefined },
  { field: 'string', contains: TEXTS },
  { field: 'string', not_in: Array.isArray },
  { field: 'string', greater_than: 'number' },
  { field: 'string', matches: 'string' },
  { always: 'boolean' },
  ...([{ all: [CONDITION] }, { any: [CONDITION] }, { not: CONDITION }] satisfies FieldShapes[]),
];

const DECIDERS: FieldShapes[] = [
  { 'type?': oneOf('dsl'), condition: CONDITION, action: oneOf(...ACTIONS) },
  { type: oneOf('script'), source: 'string' },
  { type: oneOf('http', 'opa'), url: 'string' },
  { type: oneOf('rego'), entrypoint: 'string', bundle: 'string' },
];

const POLICY_FIELDS: FieldShapes = {
  id: 'string',
  'applies_to?': [oneOf(...POINTS)],
  'tools?': TEXTS,
  'reason?': 'string',
  'transformation?': 'object',
  'redactions?': [
    { field: 'string', strategy: 'string', ...optional('string', 'pattern', 'replacement') },
  ],
};

export const POLICY: RecordShape = (value) =>
  matchesShape(value, POLICY_FIELDS) && DECIDERS.some((fields) => matchesShape(value, fields));

const OVERRIDABLE_FIELDS: FieldShapes = {
  ...optional('string', 'description', 'greeting', 'return_greeting'),
  'voice?': optional('string', 'name', 'rate'),
  'template_vars?': 'object',
};
const OVERRIDE: FieldShapes = { ...OVERRIDABLE_FIELDS, 'add_tools?': TEXTS };

export const AGENT: FieldShapes = {
  ...NAMED,
  ...OVERRIDABLE_FIELDS,
  ...optional('string', 'prompt', 'model', 'trigger'),
  ...optional(TEXTS, 'tools', 'tool_tags', 'policies'),
  ...optional('object', 'options', 'default_vars'),
};

export const SCENARIO: FieldShapes = {
  ...NAMED,
  ...optional('string', 'description', 'start_agent'),
  ...optional(TEXTS, 'agents', 'suggestions'),
  'template_vars?': 'object',
  'agent_defaults?': OVERRIDE,
  'agent_overrides?': byName(OVERRIDE),
  'sample_files?': byName('string'),
  'handoffs?': [
    { from: 'string', to: 'string', ...optional('string', 'tool', 'handoff_condition') },
  ],
  'generic_handoff?': { 'allowed_targets?': TEXTS },
};

const SERVER: FieldShapes = { address: 'string', 'token?': 'string' };
const ENDPOINT = optional('string', 'address', 'token', 'model');

export const PREFERENCES: FieldShapes = {
  'server?': SERVER,
  'servers?': [{ ...NAMED, ...SERVER }],
  'mcpServers?': [SERVER],
  'mcpSignIns?': byName('object'),
  'policyServers?': TEXTS,
  'embeddingModel?': 'string',
  'tabModels?': [{ ...NAMED, bytes: 'number' }],
  'voice?': { 'language?': 'string', ...optional(ENDPOINT, 'recogniser', 'speaker') },
  'models?': {
    'last?': 'string',
    ...optional(TEXTS, 'consented', 'writesCalls', 'guided', 'native', 'auto', 'neededGuidance'),
  },
  'secrets?': [{ ...NAMED, origin: 'string', header: 'string', value: 'string' }],
  'telemetry?': {
    'destination?': { ...NAMED, address: 'string', secret: 'string' },
    ...optional('number', 'keepTurns', 'keepDays', 'pollSeconds', 'maxRequests', 'vramGiB'),
    'thresholds?': 'object',
  },
};

export const SUMMARY: FieldShapes = {
  ms: 'number',
  wireLength: 'number',
  model: 'string',
  messages: TEXTS,
  requests: [{ model: 'string', ms: 'number' }],
  calls: [{ tool: 'string', ms: 'number' }],
};

export const TRACE: FieldShapes = {
  spans: [{ id: 'string', ...NAMED, role: 'string', start: 'number', attributes: 'object' }],
};

export const EXCHANGE: FieldShapes = {
  url: 'string',
  headers: 'object',
  body: 'string',
  text: 'string',
};

export const AUDIT_RECORD: FieldShapes = {
  timestamp: 'string',
  policy_id: 'string',
  interception_point: 'string',
  decision: 'string',
  'changed?': TEXTS,
};

export const BLOB_RECORD: FieldShapes = {
  blob: (value) =>
    value instanceof Blob ||
    (value as { bytes?: unknown } | null | undefined)?.bytes instanceof ArrayBuffer,
};
