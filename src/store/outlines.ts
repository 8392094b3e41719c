import { oneOf, optional, type Fields, type Outline } from './outline';

const TEXTS: Outline = ['string'];
const ID_OR_NULL: Outline = (value) => value === null || typeof value === 'string';
const NAMED: Fields = { name: 'string' };
const INTENT: Fields = { ...NAMED, arguments: 'object' };
const FAILURE: Fields = { kind: 'string', message: 'string', 'hints?': TEXTS, 'detail?': 'string' };
const ATTACHMENT: Fields = { ...NAMED, ...optional('string', 'text', 'data') };
const SETTINGS: Fields = {
  ...optional('string', 'model', 'scenario', 'agent', 'system'),
  ...optional('number', 'maxSteps', 'maxRepeats', 'resultChars'),
  'options?': 'object',
};

const CALL_STATE: Fields = {
  content: 'string',
  ...optional('number', 'createdAt', 'durationMs'),
  'decisions?': [{ policy: 'string', point: 'string', action: 'string', 'changed?': TEXTS }],
  'approvals?': [{ title: 'string' }],
  'conversions?': [{ path: 'string' }],
  'logs?': [{ text: 'string' }],
  'failure?': FAILURE,
};

export const MESSAGE: Fields = {
  parent: ID_OR_NULL,
  role: oneOf('user', 'assistant', 'tool', 'system'),
  ...CALL_STATE,
  ...optional('string', 'thinking', 'model', 'agent', 'greeting', 'name', 'callId'),
  ...optional('object', 'usage', 'sent', 'tape'),
  'attachments?': [ATTACHMENT],
  'greeted?': { agent: 'string', text: 'string' },
  'calls?': [{ id: 'string', ...INTENT }],
  'masks?': [{ id: 'string', 'content?': 'string', 'calls?': [INTENT] }],
  'acts?': [{ id: 'string', ...INTENT, ...CALL_STATE }],
  'handoff?': { from: 'string', to: 'string' },
  'ending?': { kind: 'string', 'failure?': FAILURE, 'calls?': [INTENT], 'faults?': TEXTS },
  'setup?': {
    ...optional(TEXTS, 'tools', 'policies', 'agents', 'scenarios', 'off'),
    'settings?': SETTINGS,
    'versions?': optional('object', 'tools', 'policies', 'agents', 'scenarios'),
  },
};

export const CHAT: Fields = {
  title: 'string',
  createdAt: 'number',
  updatedAt: 'number',
  leaf: ID_OR_NULL,
  settings: SETTINGS,
  ...optional(TEXTS, 'tools', 'waivers', 'cast'),
  'policies?': 'object',
  'pinnedAt?': 'number',
};

export const DRAFT: Fields = { 'text?': 'string', 'files?': [{ attachment: ATTACHMENT }] };

export const ENTRY: Fields = {
  enabled: 'boolean',
  order: 'number',
  'draft?': 'object',
  'grants?': TEXTS,
  'versions?': [{ at: 'number', source: 'string' }],
  'mcp?': { ...NAMED, address: 'string' },
};

export const TOOL: Fields = {
  ...{ ...NAMED, description: 'string', parameters: 'object', source: 'string' },
  'language?': 'string',
  'limits?': optional('number', 'timeMs', 'memoryMiB'),
  'tags?': TEXTS,
  'tests?': [{ arguments: 'object' }],
  'program?': NAMED,
};

export const POLICY: Fields = {
  id: 'string',
  ...optional(TEXTS, 'applies_to', 'tools'),
  ...optional('string', 'type', 'action', 'reason', 'source', 'url'),
  'condition?': 'object',
  'redactions?': [{ field: 'string' }],
};

export const AGENT: Fields = {
  ...NAMED,
  ...optional('string', 'description', 'prompt', 'greeting', 'return_greeting', 'model', 'trigger'),
  ...optional(TEXTS, 'tools', 'tool_tags', 'policies'),
  ...optional('object', 'options', 'voice', 'template_vars', 'default_vars'),
};

export const SCENARIO: Fields = {
  ...NAMED,
  ...optional('string', 'description', 'start_agent'),
  ...optional(TEXTS, 'agents', 'suggestions'),
  ...optional('object', 'template_vars', 'agent_defaults', 'agent_overrides', 'sample_files'),
  'handoffs?': [{ from: 'string', to: 'string' }],
  'generic_handoff?': { 'allowed_targets?': TEXTS },
};

const SERVER: Fields = { address: 'string', 'token?': 'string' };
const ENDPOINT = optional('string', 'address', 'token', 'model');

export const PREFERENCES: Fields = {
  'server?': SERVER,
  'servers?': [{ ...NAMED, ...SERVER }],
  'mcpServers?': [SERVER],
  'policyServers?': TEXTS,
  'tabModels?': [{ ...NAMED, bytes: 'number' }],
  'voice?': { 'language?': 'string', ...optional(ENDPOINT, 'recogniser', 'speaker') },
  'models?': { 'last?': 'string', ...optional(TEXTS, 'consented', 'writesCalls', 'guided') },
  'secrets?': [{ ...NAMED, origin: 'string', header: 'string', value: 'string' }],
  'telemetry?': {
    'destination?': { ...NAMED, address: 'string', secret: 'string' },
    ...optional('number', 'keepTurns', 'keepDays', 'pollSeconds', 'maxRequests', 'vramGiB'),
    'thresholds?': 'object',
  },
};

export const SUMMARY: Fields = {
  ...{ ms: 'number', wireLength: 'number', model: 'string', messages: TEXTS },
  requests: [{ model: 'string', ms: 'number' }],
  calls: [{ tool: 'string', ms: 'number' }],
};

export const TRACE: Fields = {
  spans: [{ id: 'string', ...NAMED, role: 'string', start: 'number', attributes: 'object' }],
};

export const EXCHANGE: Fields = {
  url: 'string',
  headers: 'object',
  body: 'string',
  text: 'string',
};

export const AUDIT_RECORD: Fields = {
  ...{ timestamp: 'string', policy_id: 'string', interception_point: 'string', decision: 'string' },
  'changed?': TEXTS,
};
