import { findDenial, type CallState, type SubCall } from '../../agent';
import type { JsonObject } from '../../formats/json';

const MAX_REQUEST_LENGTH = 80;

function formatSummary(asked: string, state: CallState, result = state.content): string {
  const outcome = findDenial(state.decisions)?.reason ?? state.failure?.message ?? result;
  const cut = asked.length > MAX_REQUEST_LENGTH ? `${asked.slice(0, MAX_REQUEST_LENGTH)}…` : asked;
  return state.running || !outcome ? cut : `${cut} → ${outcome}`;
}

const listArguments = (args: JsonObject): string =>
  Object.entries(args)
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}`)
    .join(', ');

/** A call on one line: what was asked, and what came of it. */
export const summarizeCall = (args: JsonObject, state: CallState): string =>
  formatSummary(listArguments(args), state);

export function summarizeSubCall(act: SubCall): string {
  if (!act.host) return summarizeCall(act.arguments, act);
  const { method = 'GET', url } = act.arguments;
  if (act.name !== 'fetch' || typeof url !== 'string' || typeof method !== 'string')
    return formatSummary(
      listArguments(act.arguments),
      act,
      act.content === 'null' ? '' : act.content,
    );
  // The reply may have been cut, and so is not parsed.
  const status = /^\{"status":(\d+)/.exec(act.content)?.[1];
  return formatSummary(`${method} ${url}`, act, status === '0' ? 'it answered' : status);
}

/** At any depth. An act stands after the one that it is part of. */
export function listDescendants(acts: readonly SubCall[], { id }: SubCall): SubCall[] {
  const ids = new Set<string | undefined>([id]);
  return acts.filter((act) => ids.has(act.within) && ids.add(act.id));
}

/** What was sent, with a script as it was written. */
export function formatArguments(args: JsonObject): string {
  const { code, ...rest } = args;
  return typeof code === 'string' && Object.keys(rest).length === 0
    ? code
    : JSON.stringify(args, null, 2);
}
