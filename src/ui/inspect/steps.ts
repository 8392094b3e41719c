import { makeTitle, type Message, type Reply } from '../../agent';

export interface NumberedStep {
  reply: Reply;
  /** Both count from 1. */
  turn: number;
  number: number;
  /** The start of the user's message. */
  prompt: string;
}

export function listSteps(path: readonly Message[]): NumberedStep[] {
  const steps: NumberedStep[] = [];
  let place = { turn: 0, number: 0, prompt: '' };
  for (const message of path) {
    if (message.role === 'user')
      place = { turn: place.turn + 1, number: 0, prompt: makeTitle(message.content) };
    if (message.role === 'assistant')
      steps.push({ ...(place = { ...place, number: place.number + 1 }), reply: message });
  }
  return steps;
}
