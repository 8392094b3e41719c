import { endingOf, type Ending, type Message, type Reply, type ToolMessage } from '../../agent';

export interface RecordedStep {
  reply: Reply;
  results: ToolMessage[];
}

export interface RecordedTurn {
  /** Counted by the user's messages, from 1. */
  number: number;
  history: Message[];
  /** Without a last one that was cut short. */
  steps: RecordedStep[];
  first: Reply;
  ending?: Ending;
}

export function groupIntoSteps(work: readonly Message[]): RecordedStep[] {
  const steps: RecordedStep[] = [];
  for (const message of work) {
    if (message.role === 'assistant') steps.push({ reply: message, results: [] });
    if (message.role === 'tool') steps.at(-1)?.results.push(message);
  }
  return steps;
}

const isCutShort = ({ reply, results }: RecordedStep): boolean =>
  (reply.calls?.length ?? 0) !== results.length ||
  [reply, ...results].some(
    ({ running, ending }) =>
      running ?? (ending?.kind === 'stopped' || ending?.kind === 'interrupted'),
  );

/** The turns of a branch that have a recording, one at a time, as each has its own copy of the history. */
export function* findRecordedTurns(path: readonly Message[]): Generator<RecordedTurn, void> {
  let number = 0;
  for (const [at, first] of path.entries()) {
    if (first.role === 'user') number++;
    if (first.role !== 'assistant' || !first.setup) continue;
    const rest = path.slice(at);
    const end = rest.findIndex(
      (message, index) =>
        index > 0 && (message.role === 'assistant' ? message.setup : message.role !== 'tool'),
    );
    const work = end < 0 ? rest : rest.slice(0, end);
    const steps = groupIntoSteps(work);
    const cut = steps.findIndex(isCutShort);
    yield {
      number,
      first,
      history: path.slice(0, at),
      ...(cut < 0 ? { steps, ending: endingOf(work.at(-1)) } : { steps: steps.slice(0, cut) }),
    };
  }
}
