export const DEMO_MODEL = {
  name: 'simulated:demo',
  capabilities: ['completion', 'tools', 'thinking'],
};

/** What the demo has a script for. */
export const DEMO_PROMPTS = {
  sum: 'What is 17.5% of 2,340?',
  parallel: 'How long is a marathon in kilometres, and what is the date in 90 days?',
  denied: 'What is the date a million days from now?',
} as const;
