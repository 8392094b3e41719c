import { existsSync } from 'node:fs';
import { sandbox } from '../sandbox/sandbox.fixture';
import { createGuard } from './guard';

/**
 * Third-party files, which are not part of the project. Tests that need them are skipped where they
 * are absent.
 */
export const SHARED = new URL('../../../shared/', import.meta.url);
export const hasShared = existsSync(new URL('data/aps', SHARED));

export const always = { always: true };
export const rule = (action, rest = {}) => ({ id: action, action, condition: always, ...rest });
export const deny = (condition, rest = {}) => ({ id: 'no', action: 'deny', condition, ...rest });
export const script = (answer, rest = {}) => ({
  id: 'script',
  type: 'script',
  source: `export default (context) => (${answer})`,
  ...rest,
});
export const replacing = (field, pattern, replacement = '#') => ({
  field,
  strategy: 'replace',
  pattern,
  replacement,
});

export const callTo = (name, args = {}) => ({
  point: 'tool_call',
  call: { name, arguments: args },
  replyContent: '',
});
export const reply = (content) => ({ point: 'output', content });
export const input = (...texts) => ({
  point: 'input',
  messages: texts.map((content, index) => ({ id: `m${index}`, role: 'user', content })),
});

const dependencies = { sandbox, authorizedHeaders: async () => ({}) };
export const identity = () => ({
  agent_id: 'default',
  session_id: 's',
  timestamp: '2026-03-02T10:00:00Z',
});

export const createTestGuard = (policies) => createGuard(policies, identity, dependencies);

export const judge = (
  policies,
  subject,
  { facts = {}, signal = new AbortController().signal } = {},
) => createTestGuard(policies).judge(subject, { facts, signal });
