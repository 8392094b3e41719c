import { breaksSourceRequirement, hasNotSucceeded } from '../../../policy/metadata-conditions';
import { SCENARIO_PROMPTS } from '../../../simulator/demo-prompts';
import blockCard from './block-card.ts?raw';
import getBalance from './get-balance.ts?raw';
import identifyCustomer from './identify-customer.ts?raw';
import listPayments from './list-payments.ts?raw';
import reportFraud from './report-fraud.ts?raw';
import { parametersSchema, stringParameter, type SampleScenario } from './sample';

const tags = ['bank'];

export const BANK: SampleScenario = {
  scenario: {
    name: 'bank',
    description:
      "A bank's front desk and its fraud team. The made-up customer Sam Sample has the PIN 1234.",
    agents: ['FrontDesk', 'FraudDesk'],
    start_agent: 'FrontDesk',
    template_vars: { institution_name: 'Meadow Bank' },
    handoffs: [
      {
        from: 'FrontDesk',
        to: 'FraudDesk',
        tool: 'handoff_fraud',
        type: 'announced',
        handoff_condition:
          'When the customer does not recognise a payment. Block a lost card first.',
      },
      {
        from: 'FraudDesk',
        to: 'FrontDesk',
        tool: 'handoff_front_desk',
        type: 'discrete',
        handoff_condition: 'When the customer asks about anything but fraud.',
      },
    ],
    suggestions: [SCENARIO_PROMPTS.balance, SCENARIO_PROMPTS.lostCard],
  },
  agents: [
    {
      name: 'FrontDesk',
      description: 'Identifies the customer, gives balances and blocks cards.',
      prompt:
        'You work at the front desk of {{ institution_name | default("a bank") }}.\nFirst identify the customer by their name and PIN, with identify_customer.\nTake every figure from a tool, and never guess one. Answer in two sentences at most.\nDo only what the customer asks for. When get_balance has given the balance, tell the customer the balance, and call no other tool.',
      greeting:
        'Welcome to {{ institution_name | default("the bank") }}. May I have your name and PIN?',
      return_greeting: 'You are back at the front desk.',
      tools: ['identify_customer', 'get_balance', 'block_card'],
      policies: ['bank-mask-cards', 'bank-confirm', 'bank-own-pin', 'bank-identify-first'],
    },
    {
      name: 'FraudDesk',
      description:
        'Goes through payments with the customer, and reports those that they did not make.',
      prompt:
        'You work in the fraud team of {{ institution_name | default("a bank") }}.\n{% if handoff_reason %}\nThe front desk says: {{ handoff_reason }}\n{% endif %}\nList the payments, ask which one the customer did not make, and report that one.',
      greeting: 'This is the fraud team. Let me look at your payments.',
      return_greeting: 'This is the fraud team again.',
      tools: ['list_payments', 'report_fraud', 'block_card'],
      policies: ['bank-mask-cards', 'bank-confirm'],
    },
  ],
  tools: [
    {
      name: 'identify_customer',
      description: "Check a customer's name and PIN. Needed before any other tool.",
      parameters: parametersSchema({
        name: stringParameter('Their full name'),
        pin: stringParameter('Four digits'),
      }),
      source: identifyCustomer,
      tags,
      writes: true,
    },
    {
      name: 'get_balance',
      description: "Give the balance of each of the customer's accounts.",
      parameters: parametersSchema({}),
      source: getBalance,
      tags,
    },
    {
      name: 'block_card',
      description: 'Block a card that is lost or stolen.',
      parameters: parametersSchema({ last4: stringParameter("The card's last four digits") }),
      source: blockCard,
      tags,
      writes: true,
    },
    {
      name: 'list_payments',
      description: "List the customer's recent card payments.",
      parameters: parametersSchema({}),
      source: listPayments,
      tags,
    },
    {
      name: 'report_fraud',
      description: 'Open a case about a payment that the customer did not make.',
      parameters: parametersSchema({ payment_id: stringParameter('Such as p1') }),
      source: reportFraud,
      tags,
      writes: true,
    },
  ],
  policies: [
    {
      id: 'bank-mask-cards',
      applies_to: ['input'],
      condition: { always: true },
      action: 'redact',
      redactions: [
        {
          field: 'messages.*.content',
          strategy: 'replace',
          pattern: String.raw`\b\d{4}[ -]?\d{4}[ -]?\d{4}`,
          replacement: '[card ending] ',
        },
      ],
    },
    {
      id: 'bank-confirm',
      applies_to: ['tool_call'],
      tools: ['block_card', 'report_fraud'],
      condition: { always: true },
      action: 'ask',
      reason: 'This cannot be undone.',
    },
    {
      id: 'bank-own-pin',
      applies_to: ['tool_call'],
      tools: ['identify_customer'],
      condition: breaksSourceRequirement({ names: ['pin'], accepted: ['user'] }),
      action: 'deny',
      reason: 'The customer has not given this PIN. Ask them for it.',
    },
    {
      id: 'bank-identify-first',
      applies_to: ['handoff'],
      condition: hasNotSucceeded('identify_customer'),
      action: 'deny',
      reason: 'Ask for the name and PIN first.',
    },
  ],
};
