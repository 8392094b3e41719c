export const DEMO_MODEL = {
  name: 'simulated:demo',
  capabilities: ['completion', 'tools', 'thinking'],
};

/** The prompts that the demo model has a script for. */
export const DEMO_PROMPTS = {
  sum: 'What is 17.5% of 2,340?',
  parallel: 'How long is a marathon in kilometres, and what is the date in 90 days?',
  denied: 'What is the date a million days from now?',
} as const;

/** The prompts that the demo model has a script for in the sample scenarios. */
export const SCENARIO_PROMPTS = {
  balance: 'This is Sam Sample, PIN 1234. What is my balance?',
  lostCard:
    'This is Sam Sample, PIN 1234. I lost my card ending in 4417, and there is a payment that I do not recognise.',
  bestRegion: 'Which region has the most revenue?',
  report: 'Sum up the revenue by product, and write a report.',
  newMail: 'What is in my new mail?',
  late: 'Send Priya a message that I will be ten minutes late.',
} as const;
