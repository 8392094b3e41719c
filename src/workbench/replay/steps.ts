import { endingOf, type Ending, type Message, type Reply, type ToolMessage } from '../../agent';

export interface RecordedStep {
  reply: Reply;
  results: ToolMessage[];
}

export interface RecordedTurn {
  /** The turn's number on the branch, counted by the user's messages from 1. */
  number: number;
  history: Message[];
  /** The complete steps. A last step that was cut short is left out. */
  steps: RecordedStep[];
  /** The first reply, which holds the setup. */
  first: Reply;
  /** Absent if the turn was cut short. */
  ending?: Ending;
}

export function groupIntoSteps(messages: readonly Message[]): RecordedStep[] {
  const steps: RecordedStep[] = [];
  for (const message of messages) {
    if (message.role === 'assistant') steps.push({ reply: message, results: [] });
    if (message.role === 'tool') steps.at(-1)?.results.push(message);
  }
  return steps;
}

const endsPreviousTurn = (message: Message): boolean =>
  message.role === 'assistant' ? !!(message.setup ?? message.summary) : message.role !== 'tool';

const isCutShort = ({ reply, results }: RecordedStep): boolean =>
  (reply.calls?.length ?? 0) !== results.length ||
  [reply, ...results].some(
    ({ running, ending }) =>
      running ?? (ending?.kind === 'stopped' || ending?.kind === 'interrupted'),
  );

/** Yields the turns of a branch that have a setup. They are yielded one at a time, because each has its own copy of the history. */
export function* findRecordedTurns(branch: readonly Message[]): Generator<RecordedTurn, void> {
  let number = 0;
  for (const [index, first] of branch.entries()) {
    if (first.role === 'user') number++;
    if (first.role !== 'assistant' || !first.setup) continue;
    const rest = branch.slice(index);
    const end = rest.findIndex((message) => message !== first && endsPreviousTurn(message));
    const messages = end < 0 ? rest : rest.slice(0, end);
    const steps = groupIntoSteps(messages);
    const cut = steps.findIndex(isCutShort);
    // The model would have gone on if it had had the client's results, so that ending is not compared.
    const ending = endingOf(messages.at(-1));
    const isComplete = cut < 0 && ending?.kind !== 'client-calls';
    yield {
      number,
      first,
      history: branch.slice(0, index),
      steps: cut < 0 ? steps : steps.slice(0, cut),
      ...(isComplete && { ending }),
    };
  }
}
