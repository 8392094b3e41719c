import { findDenial, isGenerated, type Ending, type Message } from '../../agent';
import { countOf } from '../../formats/plural';

/** Tells the user why a turn ended and what to do about it. There is nothing to say about a turn that was answered. */
export function explainEnding(last: Message, ending: Ending): string | undefined {
  switch (ending.kind) {
    case 'answered':
      return undefined;
    case 'stopped':
      return 'Stopped.';
    case 'interrupted':
      return 'Interrupted: the page was closed or reloaded during this turn. Nothing runs again by itself.';
    case 'empty':
      return 'The model gave an empty reply. It may have called a tool that was not offered, which Ollama drops.';
    case 'length':
      return last.content.trim()
        ? 'The reply was cut off at a length limit. Raise the reply length or the context length.'
        : 'The reply hit a length limit before any answer. Raise the reply length or the context length, or switch thinking off.';
    case 'denied': {
      const denial = findDenial(isGenerated(last) ? last.decisions : []);
      const effect =
        ending.point === 'input'
          ? 'Nothing went to the model, and later turns leave that input out.'
          : 'The reply was not kept.';
      const policy = `The policy ${denial?.policy ?? 'in force'}`;
      return denial?.action === 'evaluation_error'
        ? `${policy} could not be evaluated, which blocks the ${ending.point}. ${denial.reason ?? ''} ${effect}`
        : `${policy} denied the ${ending.point}. ${effect}`;
    }
    case 'written-calls':
      return `This looks like a call to ${[...new Set(ending.calls.map(({ name }) => name))].join(' and ')}, written as text. It was not run.`;
    case 'client-calls':
      return 'These calls went to a client of paddock api, whose next request continues the turn.';
    case 'malformed':
      return `The reply is not in the format that was asked for. ${ending.faults.join(' ')}`;
    case 'step-limit':
      return `The turn reached its limit of ${countOf(ending.limit, 'step')}.`;
    case 'repeat-limit':
      return `The turn ended because the model repeated the same call to ${ending.name} beyond the limit of ${ending.limit}.`;
    case 'failed':
      return ending.failure.message;
  }
}

/** The same explanation, followed by the server's own words, for a place that shows only one text. */
export function explainEndingInFull(last: Message, ending: Ending): string | undefined {
  const detail = ending.kind === 'failed' && ending.failure.detail;
  return detail ? `${ending.failure.message} Details: ${detail}` : explainEnding(last, ending);
}
