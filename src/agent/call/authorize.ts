import { canonicalJson, type JsonObject } from '../../formats/json';
import { findDenial, isChange, type Decision } from '../conversation/decision';
import { refuse, STOPPED, type Refusal } from '../conversation/outcome';
import type { ArgumentSources } from '../conversation/source';
import { listParts } from '../sources/match';
import type { DirectCall } from '../sources/trace-call';
import type { CallSubject } from '../turn/guard';
import { requestApproval, waiverKey, type CheckArguments } from './approval';
import type { CallContext } from './call-context';
import { judgeInCall, refusalFor } from './judge';

export type Authorization = { ok: true; arguments: JsonObject } | Refusal;

interface AuthorizeOptions {
  /** Validates arguments again after a policy or the user has changed them. */
  check: CheckArguments;
  /** Called after each judgement, with the arguments as the policies left them. */
  onJudged?: (judged: JudgedArguments) => Promise<void>;
  /** The direct call, if it has more than its reporter has been told. */
  within?: DirectCall;
}

export interface JudgedArguments {
  arguments: JsonObject;
  sources: ArgumentSources;
  wasRedacted: boolean;
}

/**
 * Decides whether a tool call, a host call or a handoff may happen, and with which arguments.
 * Policies judge first. If none denies and one asks, the user decides. Arguments that the user
 * edits are judged again, so the arguments returned are always the ones that were last judged.
 */
export async function authorize(
  context: CallContext,
  subject: CallSubject,
  { check, onJudged, within = context.reporter.directCall }: AuthorizeOptions,
): Promise<Authorization> {
  async function convertArguments(changed: JsonObject): Promise<JsonObject | undefined> {
    const checked = await check(changed);
    return checked.ok ? checked.arguments : undefined;
  }
  let args = subject.call.arguments;
  const typed: string[] = [];
  const foundSources = new Map<JsonObject, ArgumentSources>();
  function findSources(of: JsonObject): ArgumentSources {
    const sources = foundSources.get(of) ?? context.step.sources.find(of, { within, typed });
    foundSources.set(of, sources);
    return sources;
  }
  // When edited arguments are judged again, the user is not asked what they have just approved.
  const approved = new Set<string>();
  const approvalKey = ({ policy }: Decision, approvedArgs: JsonObject): string =>
    canonicalJson([policy, approvedArgs]);
  const needsApproval = (decision: Decision): boolean =>
    decision.action === 'ask' &&
    !context.step.waivers.has(waiverKey(subject, decision)) &&
    !approved.has(approvalKey(decision, args));

  for (;;) {
    const call = { name: subject.call.name, arguments: args };
    const verdict = await judgeInCall(
      context,
      { ...subject, call },
      { convertArguments, findSources },
    );
    if (context.signal.aborted) return STOPPED;
    const judged = verdict.subject.call.arguments;
    const sources = findSources(judged);
    await onJudged?.({ arguments: judged, sources, wasRedacted: !!verdict.redacted });
    const denial = findDenial(verdict.decisions);
    if (denial) return refusalFor(denial);

    const changes = verdict.decisions.filter(isChange);
    if (changes.length > 0) {
      const checked = await check(judged);
      if (!checked.ok) return refuseInvalidChange(changes, checked);
      args = checked.arguments;
    }

    const asking = verdict.decisions.filter(needsApproval);
    if (asking.length === 0) return { ok: true, arguments: args };
    const approval = await requestApproval(context, { subject, args, sources, asking, check });
    if (!approval.ok) return approval;
    if (!approval.editedArguments) return { ok: true, arguments: args };
    typed.push(...listNewParts(approval.editedArguments, args));
    args = approval.editedArguments;
    for (const decision of asking) approved.add(approvalKey(decision, args));
  }
}

/** An edit makes only the values that it adds the user's own. */
function listNewParts(edited: JsonObject, shown: JsonObject): string[] {
  const shownParts = new Set(listParts(shown).map(String));
  return listParts(edited).flatMap((part) =>
    part === null || shownParts.has(String(part)) ? [] : String(part),
  );
}

/** Refuses a call whose arguments no longer fit the schema after policies changed them. */
function refuseInvalidChange(changes: Decision[], { failure }: Refusal): Refusal {
  if (failure.kind === 'stopped') return STOPPED;
  const policies = changes.map(({ policy }) => policy).join(', ');
  return refuse(
    'denied',
    `After the policy ${policies} changed the arguments, they did not fit. ${failure.hints?.[0] ?? failure.message}`,
  );
}
