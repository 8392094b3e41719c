import { findDenial, type CallState, type SubCall } from '../../agent';
import type { JsonObject } from '../../formats/json';

const MAX_REQUEST_LENGTH = 80;

function formatSummary(request: string, state: CallState, result = state.content): string {
  const outcome = findDenial(state.decisions)?.reason ?? state.failure?.message ?? result;
  const cut =
    request.length > MAX_REQUEST_LENGTH ? `${request.slice(0, MAX_REQUEST_LENGTH)}…` : request;
  return state.running || !outcome ? cut : `${cut} → ${outcome}`;
}

const listArguments = (args: JsonObject): string =>
  Object.entries(args)
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}`)
    .join(', ');

/** Summarizes a call on one line: its arguments and its outcome. */
export const summarizeCall = (args: JsonObject, state: CallState): string =>
  formatSummary(listArguments(args), state);

export function summarizeSubCall(subCall: SubCall): string {
  if (!subCall.host) return summarizeCall(subCall.arguments, subCall);
  const { method = 'GET', url } = subCall.arguments;
  if (subCall.name !== 'fetch' || typeof url !== 'string' || typeof method !== 'string')
    return formatSummary(
      listArguments(subCall.arguments),
      subCall,
      subCall.content === 'null' ? '' : subCall.content,
    );
  // The response may have been cut, so it is matched rather than parsed.
  const status = /^\{"status":(\d+)/.exec(subCall.content)?.[1];
  return formatSummary(`${method} ${url}`, subCall, status === '0' ? 'it answered' : status);
}

/**
 * Lists the sub-calls inside a sub-call, at any depth. This relies on each being listed after its
 * parent.
 */
export function listDescendants(subCalls: readonly SubCall[], { id }: SubCall): SubCall[] {
  const ids = new Set<string | undefined>([id]);
  const descendants: SubCall[] = [];
  for (const subCall of subCalls) {
    if (!ids.has(subCall.within)) continue;
    ids.add(subCall.id);
    descendants.push(subCall);
  }
  return descendants;
}

/** Formats arguments as JSON, except that a lone `code` argument is shown as written. */
export function formatArguments(args: JsonObject): string {
  const { code, ...rest } = args;
  return typeof code === 'string' && Object.keys(rest).length === 0
    ? code
    : JSON.stringify(args, null, 2);
}
