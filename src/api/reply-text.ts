import type { TurnEvent } from '../agent';
import type { Delta } from './protocol';

/** Every way of writing a call as text begins with one of these, or with a name followed by a bracket. */
const START_OF_CALL = /[{[<`]|\w+\(/;

export interface ReplyTextOptions {
  /** A step's text is sent only when the step is over. */
  waitsForSteps: boolean;
  /** The loop may run a call that the model wrote as text, or discard the text and ask again. */
  mayTakeTextBack: boolean;
  /** Only the text of the last step is wanted, as for a reply in JSON. */
  onlyLastStep: boolean;
  includesThinking: boolean;
}

/**
 * Turns a turn's events into the text for a client. A stream cannot take text back, so text that may
 * be a written call waits until its step is over. Text that policies have not passed is in no event.
 */
export function createReplyText(
  options: ReplyTextOptions,
  send: (delta: Delta) => void,
): (event: TurnEvent) => void {
  let held = '';
  let hasTools = false;
  let hasSentInStep = false;
  let hasSent = false;

  function sendText(text: string): void {
    if (!text) return;
    send({ type: 'text', text: hasSent && !hasSentInStep ? `\n\n${text}` : text });
    hasSent = hasSentInStep = true;
  }

  function receive(text: string): void {
    const holdsAll = options.waitsForSteps || (hasTools && options.onlyLastStep);
    const callStart = hasTools && options.mayTakeTextBack ? text.search(START_OF_CALL) : -1;
    const heldFrom = held || holdsAll ? 0 : callStart;
    sendText(heldFrom < 0 ? text : text.slice(0, heldFrom));
    if (heldFrom >= 0) held += text.slice(heldFrom);
  }

  function endStep(keepsText: boolean): void {
    if (keepsText) sendText(held);
    [held, hasSentInStep] = ['', false];
  }

  return (event) => {
    if (event.subCall) return;
    switch (event.type) {
      case 'request':
        hasTools ||= event.request.tools.length > 0;
        return;
      case 'text':
        return receive(event.text);
      case 'thinking':
        return options.includesThinking ? send({ type: 'thinking', text: event.text }) : undefined;
      case 'rewrite':
        if (event.retried) endStep(false);
        else if (!hasSentInStep) held = event.text;
        return;
      case 'calls':
        return endStep(!event.written && !options.onlyLastStep);
      case 'turn-end':
        return endStep(!['failed', 'malformed', 'stopped'].includes(event.ending.kind));
      default:
    }
  };
}
