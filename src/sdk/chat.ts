import {
  checkMessageSize,
  endingOf,
  untilAborted,
  type Ask,
  type Ending,
  type Message,
  type TurnEvent as LoopEvent,
} from '../agent';
import { createReplyText } from '../api/reply-text';
import { exportMemoryChat } from '../workbench/sharing/export-memory-chat';
import { explainEndingInFull } from '../workbench/turn/endings';
import { MemoryChat, type ChatOptions } from '../workbench/turn/memory-chat';
import type { Runtime } from '../workbench/turn/runtime';
import type { Chat, TurnEvent, TurnOptions, TurnResult } from './types';

const ENDINGS: Partial<Record<Ending['kind'], TurnResult['ending']>> = {
  answered: 'answered',
  stopped: 'stopped',
  denied: 'denied',
  failed: 'failed',
  length: 'length',
  empty: 'empty',
};

export function createChat(runtime: Runtime, options: ChatOptions, closed: AbortSignal): Chat {
  /** Answers the questions of the running turn. Absent between turns. */
  let ask: Ask | undefined;
  const chat = new MemoryChat(
    { ...runtime, ask: (...question) => (ask ?? runtime.ask)(...question) },
    options,
  );

  async function send(
    message: string,
    { onEvent, approve, signal }: TurnOptions = {},
  ): Promise<TurnResult> {
    if (closed.aborted) throw new Error('This Paddock has been closed.');
    if (ask)
      throw new Error('This chat is already running a turn. Wait for it, or start another chat.');
    const size = checkMessageSize(message);
    if (!size.ok) throw new Error(size.message);
    if (!message.trim()) throw new Error('The message is empty.');

    // The loop expects that nothing throws, so an error in the caller's code stops the turn and is thrown afterwards.
    const failure = new AbortController();
    ask = createApprover(approve, (error) => failure.abort(error));
    const observe = createObserver(chat, (event) => {
      try {
        if (!failure.signal.aborted) onEvent?.(event);
      } catch (error) {
        failure.abort(error);
      }
    });
    try {
      const last = await chat.send(
        message,
        AbortSignal.any([closed, failure.signal, ...(signal ? [signal] : [])]),
        observe,
      );
      failure.signal.throwIfAborted();
      return toResult(last, chat.model.simulated);
    } finally {
      ask = undefined;
    }
  }
  return { send, export: () => exportMemoryChat(chat, runtime.library) };
}

function createApprover(approve: TurnOptions['approve'], onError: (error: unknown) => void): Ask {
  return async (question, signal) => {
    if (question.kind !== 'approval' || !approve) return { choice: 'deny' };
    const { title, policies = [], grant } = question;
    // The copy keeps the caller from changing arguments that the policies have already judged.
    const request = { title, arguments: structuredClone(question.arguments), policies, grant };
    const answering = Promise.resolve(request).then(approve).catch(onError);
    return { choice: (await untilAborted(answering, signal)) === true ? 'once' : 'deny' };
  };
}

function createObserver(
  chat: MemoryChat,
  emit: (event: TurnEvent) => void,
): (event: LoopEvent, message: Message) => void {
  const { mayTakeTextBack } = chat;
  const observeText = createReplyText(
    { waitsForSteps: false, mayTakeTextBack, onlyLastStep: false, includesThinking: true },
    emit,
  );
  return (event, message) => {
    observeText(event);
    if (event.type !== 'call-end' || event.subCall || message.role !== 'tool') return;
    const { name = '', content: result, failure, handoff, callId } = message;
    const reply = chat.messages.findLast((earlier) => earlier.role === 'assistant');
    const args = structuredClone(reply?.calls?.find(({ id }) => id === callId)?.arguments ?? {});
    emit({ type: 'call', name, arguments: args, result, ...(failure && { error: failure.kind }) });
    if (handoff) emit({ type: 'handoff', from: handoff.from, to: handoff.to });
  };
}

function toResult(last: Message, simulated: boolean): TurnResult {
  const ending = endingOf(last) ?? { kind: 'stopped' };
  const explanation = explainEndingInFull(last, ending);
  return {
    text: last.role === 'assistant' ? last.content : '',
    ending: ENDINGS[ending.kind] ?? 'incomplete',
    ...(explanation && { explanation }),
    simulated,
  };
}
