import { RUN_CODE } from '../agent';
import { breaksSourceRequirement, hasNotSucceeded } from './metadata-conditions';
import type { Policy, Redaction } from './policy';

/** A ready-made policy that the user can add. */
export interface PolicyPreset {
  title: string;
  description: string;
  /** Builds the policy. `tools` are the names of the enabled tools. */
  policy: (tools: string[]) => Policy;
}

const PERSONAL_DATA_PATTERNS = {
  '[email]': String.raw`[\pL\pN._%+-]+@[\pL\pN-]+(\.[\pL\pN-]+)*\.\pL{2,}`,
  '[iban]': String.raw`\b[A-Z]{2}\d{2}( ?[A-Z\d]{4}){3,7}( ?[A-Z\d]{1,3})?\b`,
  '[card]': String.raw`\b([2-6]\d{3}([ -]?\d{4}){3}|3[47]\d{2}[ -]?\d{6}[ -]?\d{5})\b`,
  '[ssn]': String.raw`\b\d{3}-\d{2}-\d{4}\b`,
  '[phone]': String.raw`\+\d([ .()-]{0,2}\d){7,14}\b|(\(\d{3}\) ?|\b\d{3}[.-])\d{3}[.-]\d{4}\b`,
};

const SECRET_PATTERNS = [
  '-----BEGIN [A-Z ]*PRIVATE KEY-----',
  String.raw`\b(AKIA|ASIA)[A-Z\d]{16}\b`,
  String.raw`\b(sk-|[sr]k_live_|gh[pousr]_|github_pat_|glpat-|xox[abprs]-|hf_|AIza)[\w-]{20,}`,
  String.raw`\beyJ[\w-]{8,}\.eyJ[\w-]{8,}\.`,
];

/** The usual names of the arguments that say where something goes, or how much. */
const SENSITIVE_ARGUMENTS = [
  'to',
  'cc',
  'bcc',
  'recipient',
  'recipients',
  'email',
  'address',
  'phone',
  'url',
  'account',
  'iban',
  'amount',
];

const maskPersonalData = (field: string): Redaction[] =>
  Object.entries(PERSONAL_DATA_PATTERNS).map(([replacement, pattern]) => ({
    field,
    strategy: 'replace',
    pattern,
    replacement,
  }));

export const PRESETS: PolicyPreset[] = [
  {
    title: 'Mask personal data',
    description:
      'Keeps email addresses, IBANs, and card, phone and US social security numbers from the model. It goes by their shape, so it misses names and street addresses.',
    policy: () => ({
      id: 'mask-personal-data',
      applies_to: ['input', 'tool_result'],
      condition: { always: true },
      action: 'redact',
      redactions: [...maskPersonalData('messages.*.content'), ...maskPersonalData('result')],
    }),
  },
  {
    title: 'Block secrets in tool arguments',
    description: 'Denies a call that carries a private key, or a token of a well-known shape.',
    policy: () => ({
      id: 'no-secrets-in-arguments',
      applies_to: ['tool_call', 'host_call'],
      condition: { any: SECRET_PATTERNS.map((matches) => ({ field: 'arguments', matches })) },
      action: 'deny',
      reason: 'The arguments hold what looks like a key or a token.',
    }),
  },
  {
    title: 'Allow-list tools',
    description:
      'Denies every tool but those that are on now, and code mode, whose calls are judged one by one.',
    policy: (tools) => ({
      id: 'listed-tools-only',
      applies_to: ['tool_call'],
      condition: { field: 'tool_name', not_in: [...new Set([...tools, RUN_CODE])] },
      action: 'deny',
      reason: 'This tool is not on the list.',
    }),
  },
  {
    title: 'Recipients and amounts must come from me',
    description:
      'Asks about a call unless you typed its recipient, address or amount yourself. It goes by the usual names, such as to and url, so add those that your tools use.',
    policy: () => ({
      id: 'from-me',
      applies_to: ['tool_call'],
      condition: breaksSourceRequirement({ names: SENSITIVE_ARGUMENTS, accepted: ['user'] }),
      action: 'ask',
      reason: 'You did not type this value.',
    }),
  },
  {
    title: 'Recipients and amounts must come from a trusted source',
    description:
      'The same, but it also accepts the system prompt and the results of local tools, such as an address book.',
    policy: () => ({
      id: 'from-trusted-source',
      applies_to: ['tool_call'],
      condition: breaksSourceRequirement({
        names: SENSITIVE_ARGUMENTS,
        accepted: ['user', 'system', 'tool'],
      }),
      action: 'ask',
      reason: 'This value came from outside content, or the model made it up.',
    }),
  },
  {
    title: 'One tool must succeed first',
    description:
      'Denies some tools until another, such as a sign-in, has given a result. Choose the tools in the form.',
    policy: ([first = 'sign_in', second = 'get_account']) => ({
      id: 'required-first',
      applies_to: ['tool_call'],
      tools: [second],
      condition: hasNotSucceeded(first),
      action: 'deny',
      reason: 'Another tool must succeed first.',
    }),
  },
  {
    title: 'Ask after reading the web',
    description:
      'A page can tell the model to send your data away. Once a chat has read outside content, this asks before each request and each MCP call.',
    policy: () => ({
      id: 'ask-after-web',
      applies_to: ['tool_call', 'host_call'],
      condition: {
        all: [
          { field: 'metadata.has_read_outside', equals: true },
          {
            any: [
              { field: 'function', equals: 'fetch' },
              { field: 'metadata.remote_tool', equals: true },
            ],
          },
        ],
      },
      action: 'ask',
      reason: 'This chat has read outside content.',
    }),
  },
  {
    title: 'Call budget',
    description: 'Allows 20 calls in a turn, inner ones included.',
    policy: () => ({
      id: 'call-budget',
      applies_to: ['tool_call'],
      condition: { field: 'metadata.calls_in_turn', greater_than: 19 },
      action: 'deny',
      reason: 'This turn has used its calls. Answer with what you have.',
    }),
  },
];
