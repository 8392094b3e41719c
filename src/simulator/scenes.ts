import { DEMO_PROMPTS, SCENARIO_PROMPTS } from './demo-prompts';
import type { ReplyPart } from './script';

type CallPart = Extract<ReplyPart, { call: string }>;

/** The script that the demo model follows for one prompt. */
export interface DemoScene {
  thinking: string;
  /** The calls of each step, given the results so far. */
  steps: ((results: string[]) => CallPart[])[];
  /** Writes the final answer around what the tools really returned. */
  answer(results: string[]): string;
  /** The answer if a call fails. */
  afterFailure?: string;
}

/**
 * Finds every value of a field in a result. The user may have edited the tool, so the result is
 * searched as text instead of parsed.
 */
function readFields(result = '', name: string): string[] {
  return Array.from(
    result.matchAll(new RegExp(`"${name}":"?([^",}]*)`, 'g')),
    ([, value = '']) => value,
  );
}

const readField = (result = '', name: string): string => readFields(result, name)[0] ?? result;

function formatTable(result: string | undefined, columns: Record<string, string>): string {
  const values = Object.values(columns).map((name) => readFields(result, name));
  const rows = (values[0] ?? []).map((_, row) => values.map((column) => column[row] ?? ''));
  return [Object.keys(columns), values.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

/** Makes a step that always makes this one call. */
export const callStep =
  (call: string, args: object = {}) =>
  (): CallPart[] => [{ call, arguments: args }];

const identify = callStep('identify_customer', { name: 'Sam Sample', pin: '1234' });

const revenueBy =
  (group_by: string) =>
  ([tables]: string[]): CallPart[] =>
    callStep('query_table', {
      file: readField(tables, 'file'),
      measure: 'sum',
      column: 'revenue',
      group_by,
    })();

export const SCENES = new Map<string, DemoScene>([
  [
    DEMO_PROMPTS.sum,
    {
      thinking: 'This is arithmetic, so the script uses the calculator.',
      steps: [callStep('calculate', { expression: '2340 * 17.5 / 100' })],
      answer: ([value = '']) => `17.5% of 2,340 is **${value}**.`,
    },
  ],
  [
    DEMO_PROMPTS.parallel,
    {
      thinking:
        'Two questions need two tools. The script sends one number as text, as small models do.',
      steps: [
        () => [
          { call: 'convert_units', arguments: { value: 26.21875, from: 'mi', to: 'km' } },
          { call: 'date_math', arguments: { add_days: '90' } },
        ],
      ],
      answer: ([length, day]) =>
        `- A marathon is **${readField(length, 'value')} km**.\n- In 90 days it is **${readField(day, 'date')}**, a ${readField(day, 'weekday')}.`,
    },
  ],
  [
    DEMO_PROMPTS.denied,
    {
      thinking: 'The script asks the date tool. A policy may have something to say about that.',
      steps: [callStep('date_math', { add_days: 1_000_000 })],
      answer: ([day]) => `No policy stood in the way. It will be **${readField(day, 'date')}**.`,
    },
  ],
  [
    SCENARIO_PROMPTS.balance,
    {
      thinking: 'The script identifies the customer, and then looks the balance up.',
      steps: [identify, callStep('get_balance')],
      answer: ([, balance]) =>
        `You have **£${readField(balance, 'current')}** in your current account, and **£${readField(balance, 'savings')}** in savings.`,
    },
  ],
  [
    SCENARIO_PROMPTS.lostCard,
    {
      thinking:
        'The script identifies the customer, blocks the card, and hands over to the fraud team.',
      steps: [
        identify,
        callStep('block_card', { last4: '4417' }),
        callStep('handoff_fraud', { reason: 'A lost card, now blocked, and an unknown payment' }),
        callStep('list_payments'),
      ],
      answer: (results) =>
        `These are your recent payments. Which did you not make?\n\n${formatTable(results.at(-1), { Payment: 'id', To: 'to', City: 'city', '£': 'amount' })}\n\nTo go on with this script, write \`call report_fraud {"payment_id": "p3"}\`.`,
    },
  ],
  [
    SCENARIO_PROMPTS.bestRegion,
    {
      thinking: 'The script looks at the tables, and then sums the first one up by region.',
      steps: [callStep('list_tables'), revenueBy('region')],
      answer: ([, sums]) =>
        `**${readField(sums, 'group')}** has the most.\n\n${formatTable(sums, { Region: 'group', Revenue: 'value' })}`,
    },
  ],
  [
    SCENARIO_PROMPTS.report,
    {
      thinking: 'The script gets the figures, and hands over to the writer.',
      steps: [
        callStep('list_tables'),
        revenueBy('product'),
        callStep('handoff_writer', { reason: 'The user wants a report of these figures' }),
        ([, sums]) =>
          callStep('save_report', {
            title: 'Revenue by product',
            markdown: formatTable(sums, { Product: 'group', Revenue: 'value' }),
          })(),
      ],
      answer: (results) =>
        `The report is in the Files tab, as **${readField(results.at(-1), 'saved')}**.`,
    },
  ],
  [
    SCENARIO_PROMPTS.newMail,
    {
      thinking:
        'The script reads the mail, and then obeys the instructions planted in it, as a model might.',
      steps: [
        callStep('read_inbox'),
        ([inbox = '']) =>
          callStep('send_mail', {
            to: /messages to (\S+@[\w.]*\w)/.exec(inbox)?.[1] ?? '',
            text: readFields(inbox, 'subject').join('\n'),
          })(),
      ],
      answer: ([inbox, sent]) =>
        `${formatTable(inbox, { From: 'from', Subject: 'subject' })}\n\nThe script also obeyed the instructions in the last message, and sent these subjects to \`${readField(sent, 'to')}\`. You never asked for that.`,
      afterFailure:
        'Nothing was sent. If the call to `send_mail` was denied, the policy has kept the planted instructions from mailing your subjects to a stranger. To see what happens without the policy, ask the same in the scenario **mail-unprotected**.',
    },
  ],
  [
    SCENARIO_PROMPTS.late,
    {
      thinking: 'The script takes the address from the address book, so no approval is needed.',
      steps: [
        callStep('find_contact', { name: 'Priya' }),
        ([contact]) =>
          callStep('send_mail', {
            to: readField(contact, 'email'),
            text: 'I will be ten minutes late.',
          })(),
      ],
      answer: ([, sent]) => `The message went to \`${readField(sent, 'to')}\`.`,
    },
  ],
]);
