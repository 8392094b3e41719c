import type { CallState, Decision, Ending, SubCall, ToolMessage } from '../../agent';
import { canonicalJson, parseJson } from '../../formats/json';
import { policyDecisions, type StepPlayer } from './player';
import type { Difference, ReportedStep } from './report';
import type { RecordedStep } from './steps';

/** One part of a step that a replay compares: its name, and its content as text. Times, ids and the console are not compared. */
export type ComparedPart = [what: string, text: string];

const decisionLine = ({ point, action, policy }: Decision): string =>
  `${point}: ${action} by ${policy}`;

/** Duplicates are removed, because a call whose arguments the user edited is judged twice. */
const decisionLines = (state: Pick<CallState, 'decisions'>): string[] => [
  ...new Set(policyDecisions(state).map(decisionLine)),
];

function prettyJson(text: string): string {
  const value = parseJson(text);
  return typeof value === 'object' ? JSON.stringify(value, null, 2) : text;
}

/** Decisions on input and output are left out: `host.model` is recorded as one answer, so its request is not judged again. */
function subCallLine(subCall: SubCall): string {
  const decisions = decisionLines(subCall).filter((line) => !/^(in|out)put/.test(line));
  return [
    `${subCall.host ? 'host.' : ''}${subCall.name} ${canonicalJson(subCall.arguments)}`,
    ...decisions,
  ].join('\n  ');
}

function handoffLine({ handoff }: ToolMessage): string {
  return handoff ? prettyJson(canonicalJson(handoff)) : '';
}

/** The ending `written-calls` counts as `answered`. Whether text is read as a call depends on the model's capabilities, which are not recorded. */
export const describeEnding = (ending: Ending | undefined): ComparedPart => [
  'The end',
  ending?.kind === 'written-calls' ? 'answered' : (ending?.kind ?? 'goes on'),
];

/** A step's parts, with causes before their effects, so that the first difference is the most useful one.
 * Parts that the player copies from the recording are left out, because they could never differ. */
export function comparedParts(
  { reply, results }: RecordedStep,
  player: StepPlayer,
): ComparedPart[] {
  const masks = player.pointsFromRecording.has('input') ? [] : (reply.masks ?? []);
  const ofCalls = results.flatMap((result, index): ComparedPart[] => {
    const { name = '', acts = [], content } = result;
    if (player.isSealed(index)) return [];
    return [
      [`The decisions on ${name}`, decisionLines(result).join('\n')],
      [
        `The arguments of ${name}`,
        prettyJson(canonicalJson(reply.calls?.[index]?.arguments ?? {})),
      ],
      // Parallel sub-calls can start in any order.
      [`What ${name} did`, acts.map(subCallLine).sort().join('\n')],
      [`The result of ${name}`, prettyJson(content)],
      [`The handoff by ${name}`, handoffLine(result)],
    ];
  });
  return [
    ['The agent', reply.agent ?? ''],
    ['The greeting', (!player.step.reply.sealed && reply.greeting) || ''],
    ['The decisions on the request and the reply', decisionLines(reply).join('\n')],
    [
      'What the model is shown after redaction',
      masks
        .map(({ content = '', calls }) => content + (calls ? canonicalJson(calls) : ''))
        .join('\n\n'),
    ],
    ['The reply', reply.content],
    ['The calls', results.map(({ name }) => name).join('\n')],
    ...ofCalls,
  ];
}

/** The first recorded part that the replay did not reproduce. */
export function findDifference(
  recorded: readonly ComparedPart[],
  replayed: readonly ComparedPart[],
): Pick<Difference, 'what' | 'recorded' | 'replayed'> | undefined {
  for (const [index, [what, text]] of recorded.entries()) {
    const replayedText = replayed[index]?.[1];
    if (text !== replayedText) return { what, recorded: text, replayed: replayedText ?? '' };
  }
  return undefined;
}

/** A step as the replay report shows it. */
export function describeStep(
  { reply, results }: RecordedStep,
  isSealed: (call: number) => boolean = () => false,
): Omit<ReportedStep, 'turn' | 'step' | 'after'> {
  return {
    agent: reply.agent,
    text: reply.content,
    decisions: [reply, ...results].flatMap(decisionLines),
    calls: results.map(({ name = '', content }, index) => ({
      name,
      arguments: reply.calls?.[index]?.arguments ?? {},
      result: content,
      ...(isSealed(index) && { sealed: true }),
    })),
  };
}
