import type { CallState, Decision, Ending, SubCall, ToolMessage } from '../../agent';
import { canonicalJson, parseJson } from '../../formats/json';
import { policyDecisions, type StepPlayer } from './player';
import type { Difference, ReportedStep } from './report';
import type { RecordedStep } from './steps';

/** Something that a step did, in words and as text. Times, ids and the console are none. */
export type ComparedPart = [what: string, text: string];

const decisionLine = ({ point, action, policy }: Decision): string =>
  `${point}: ${action} by ${policy}`;

/** A call that is judged twice, after an edit, has each decision once. */
const decisionLines = (state: Pick<CallState, 'decisions'>): string[] => [
  ...new Set(policyDecisions(state).map(decisionLine)),
];

function laidOut(text: string): string {
  const value = parseJson(text);
  return typeof value === 'object' ? JSON.stringify(value, null, 2) : text;
}

/** What `host.model` asked of the model is on the tape as one answer, and is not judged again. */
function actLine(act: SubCall): string {
  const decisions = decisionLines(act).filter((line) => !/^(in|out)put/.test(line));
  return [
    `${act.host ? 'host.' : ''}${act.name} ${canonicalJson(act.arguments)}`,
    ...decisions,
  ].join('\n  ');
}

function handoffLine({ handoff }: ToolMessage): string {
  return handoff ? laidOut(canonicalJson(handoff)) : '';
}

/** Whether text is taken for a call depends on what the model could be offered, which a replay does not know. */
export const describeEnding = (ending: Ending | undefined): ComparedPart => [
  'The end',
  ending?.kind === 'written-calls' ? 'answered' : (ending?.kind ?? 'goes on'),
];

/** In the order of their causes. What the player takes from the recording says nothing. */
export function comparedParts(
  { reply, results }: RecordedStep,
  player: StepPlayer,
): ComparedPart[] {
  const masks = player.settled.has('input') ? [] : (reply.masks ?? []);
  const ofCalls = results.flatMap((result, index): ComparedPart[] => {
    const { name = '', acts = [], content } = result;
    if (player.isSealed(index)) return [];
    return [
      [`The decisions on ${name}`, decisionLines(result).join('\n')],
      [`The arguments of ${name}`, laidOut(canonicalJson(reply.calls?.[index]?.arguments ?? {}))],
      // Calls side by side begin in any order.
      [`What ${name} did`, acts.map(actLine).sort().join('\n')],
      [`The result of ${name}`, laidOut(content)],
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
