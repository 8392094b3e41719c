import { makeTitle, type Message, type Reply } from '../../agent';

export interface NumberedStep {
  reply: Reply;
  /** The turn's number in the chat, and below it the step's number in the turn. Both count from 1. */
  turn: number;
  number: number;
  /** The start of the user's message. */
  prompt: string;
}

export function listSteps(path: readonly Message[]): NumberedStep[] {
  const steps: NumberedStep[] = [];
  let turn = 0;
  let number = 0;
  let prompt = '';
  for (const message of path) {
    if (message.role === 'user') {
      turn++;
      number = 0;
      prompt = makeTitle(message.content);
    } else if (message.role === 'assistant') {
      number++;
      steps.push({ turn, number, prompt, reply: message });
    }
  }
  return steps;
}
