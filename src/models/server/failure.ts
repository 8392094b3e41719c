import type { ModelFailure } from '../../agent';
import { errorMessage } from '../../formats/result';
import { quoteForShell } from '../../formats/shell';
import { readOverflow } from './overflow';
import { EARLY_FINISH, StatusError, UNREADABLE_LINE } from './server';

type Kind = ModelFailure['kind'];

/**
 * Servers share no error codes, so errors are recognised by their text. The first matching pattern
 * wins.
 */
const BY_MESSAGE: [RegExp, Kind, (model: string) => string][] = [
  [
    /error parsing tool call|XML syntax error|invalid tool call arguments/,
    'broken-call',
    () => 'The model wrote a broken tool call, so nothing was run. A retry may work.',
  ],
  [
    new RegExp(`^${UNREADABLE_LINE}`),
    'incomplete',
    () => 'The server sent something unreadable, so the reply is incomplete.',
  ],
  [
    new RegExp(`^${EARLY_FINISH}content_filter`),
    'incomplete',
    () => "The reply is incomplete: the server's content filter stopped it.",
  ],
  [
    new RegExp(`^Did not receive done|^${EARLY_FINISH}`),
    'incomplete',
    () => 'The reply is incomplete: the server ended it early.',
  ],
  [
    /^model '.*' not found/,
    'unknown-model',
    (model) =>
      `${model} is not installed. Pick another model, or run: ollama pull ${/^[\w./:@-]+$/.test(model) ? model : quoteForShell(model)}`,
  ],
  [
    /^The model .* does not exist/,
    'unknown-model',
    (model) => `The server does not have ${model}. Pick another model.`,
  ],
  [
    /does not support tools|requires --(jinja|enable-auto-tool-choice)/,
    'no-tools',
    (model) =>
      `${model} cannot use tools. Use guided calls, switch tools off, or pick another model.`,
  ],
  [
    /does not support thinking/,
    'no-thinking',
    (model) => `${model} cannot think. Switch thinking off in the chat's options.`,
  ],
  [/does not support chat/, 'refused', (model) => `${model} is not a chat model. Pick another.`],
  [
    /cannot unmarshal.*\.tools\./,
    'bad-schema',
    () => "The server rejected a tool's parameters. Look at the warnings in the editor.",
  ],
  [/^option ".*" must be/, 'refused', () => "The server rejected one of the chat's options."],
  [
    /more system memory|out of memory/i,
    'crashed',
    () => 'The model needs more memory than is free. Use a smaller model or context.',
  ],
  [
    /failed to load in the tab|error was encountered while running|process has terminated|unexpectedly stopped|timed out waiting/,
    'crashed',
    () => 'The model crashed or failed to load. Retry, or try a smaller model or context.',
  ],
];

const BY_STATUS: Record<number, [Kind, string]> = {
  401: ['unauthorized', 'The server wants a token or a sign-in. A token goes in Settings.'],
  403: ['unauthorized', 'The server refused the request. Check the connection in Settings.'],
  404: ['unreachable', 'The server answered "not found". Check its address and the model.'],
  405: ['unreachable', 'The server takes no chat requests at this address. Check it in Settings.'],
  429: ['busy', 'The server is busy, or a limit on its use has been reached. Retry in a moment.'],
  503: ['busy', 'The server is busy or not ready. Retry in a moment.'],
};

/** Turns an error that a request threw into a failure that the user can act on. */
export function toModelFailure(
  error: unknown,
  model: string,
  replyHasBegun: boolean,
): ModelFailure {
  return {
    ...classifyError(error, model, replyHasBegun),
    ...(error instanceof StatusError && { status: error.status }),
  };
}

function classifyError(error: unknown, model: string, replyHasBegun: boolean): ModelFailure {
  const detail = errorMessage(error);
  // `fetch` reports every network problem as a TypeError.
  if (error instanceof TypeError) {
    return replyHasBegun
      ? { kind: 'incomplete', message: 'The connection broke, so the reply is incomplete.', detail }
      : { kind: 'unreachable', message: 'The server could not be reached.', detail };
  }
  for (const [pattern, kind, describe] of BY_MESSAGE) {
    if (pattern.test(detail)) return { kind, message: describe(model), detail };
  }
  const overflow = readOverflow(detail);
  if (overflow) return overflow;
  const status = error instanceof StatusError ? error.status : 200;
  const [kind, message] = BY_STATUS[status] ?? ['refused', 'The server reported an error.'];
  return { kind, message, detail: detail || `Status ${status}` };
}
