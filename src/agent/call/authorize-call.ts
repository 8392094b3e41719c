import type { JsonObject } from '../../formats/json';
import type { Conversion } from '../conversation/call';
import type { CallSubject } from '../turn/guard';
import type { CheckArguments } from './approval';
import { authorize, type Authorization, type JudgedArguments } from './authorize';
import type { CallContext } from './call-context';

interface CheckedCall {
  subject: CallSubject;
  /** The arguments as the caller sent them, before any conversion. */
  original: JsonObject;
  conversions: Conversion[];
  remote?: true;
  check: CheckArguments;
}

/** Authorizes a tool call or a host call, and keeps the transcript and the recording in step with its arguments. */
export async function authorizeCall(
  context: CallContext,
  { subject, original, conversions, remote, check }: CheckedCall,
): Promise<Authorization> {
  const { reporter, recorder, recordingKey } = context;
  const isDirectCall = !reporter.subCallId;
  const redaction = { happened: false };

  async function onJudged({
    arguments: args,
    sources,
    wasRedacted,
  }: JudgedArguments): Promise<void> {
    // The guard returns the same object if no policy changed the arguments.
    const isChanged = args !== subject.call.arguments;
    // Arguments that were held back until this judgement can be shown from now on.
    await reporter.showArguments(isChanged ? args : original);
    if (remote || Object.keys(sources).length > 0)
      await reporter.report({ type: 'sources-found', sources, remote });
    redaction.happened ||= wasRedacted;
    // The conversions and the original arguments would reveal a redacted value.
    if (redaction.happened) return;
    if (conversions.length > 0) await reporter.report({ type: 'arguments-converted', conversions });
    if (isChanged && isDirectCall) await reporter.report({ type: 'arguments-changed', original });
  }

  const authorized = await authorize(context, subject, { check, onJudged });
  if (authorized.ok) {
    recordingKey.setArguments(authorized.arguments);
  } else if (redaction.happened && isDirectCall) {
    // A replay would get the redacted arguments, and might not be refused. So the call is not replayable.
    recorder.discard();
  }
  return authorized;
}
