import type { JsonObject } from '../../formats/json';
import { USER_ANSWER, type Decision } from '../conversation/decision';
import { refuse, STOPPED, type Refusal } from '../conversation/outcome';
import type { ArgumentSources } from '../conversation/source';
import { judgedToolName, type CallSubject } from '../turn/guard';
import { editsArguments, type Answer, type ApprovalQuestion } from '../turn/question';
import type { CheckResult } from '../turn/toolbox';
import { askUser, type CallContext } from './call-context';
import { reportVerdict } from './judge';

export type CheckArguments = (args: JsonObject) => Promise<CheckResult>;

interface ApprovalRequest {
  subject: CallSubject;
  /** The arguments to show, after the policies' changes. */
  args: JsonObject;
  sources: ArgumentSources;
  /** The `ask` decisions that the user is to answer. */
  asking: Decision[];
  check: CheckArguments;
}

/** The key under which a chat remembers "Always allow", for one policy and one tool, host function or agent. */
export function waiverKey(subject: CallSubject, { policy }: Decision): string {
  return JSON.stringify([policy, judgedToolName(subject), subject.call.name]);
}

/** Asks the user on behalf of policies, and reports the answer as a decision of each of those policies. */
export async function requestApproval(
  context: CallContext,
  request: ApprovalRequest,
): Promise<{ ok: true; editedArguments?: JsonObject } | Refusal> {
  const { subject, asking, check } = request;
  const question = { ...buildQuestion(request), isSubCall: !!context.reporter.subCallId };
  const answer = await askUntilValid(context, question, check);
  if (!answer) return STOPPED;

  const action = answer.choice === 'deny' ? 'deny' : 'allow';
  await reportVerdict(context, {
    subject,
    decisions: asking.map(({ policy, point }) => ({ policy, point, action, match: USER_ANSWER })),
  });
  if (action === 'deny') return refuse('denied', 'The user did not allow this call.');
  if (answer.choice === 'always')
    for (const decision of asking) context.step.waivers.add(waiverKey(subject, decision));
  return {
    ok: true,
    ...(editsArguments(question, answer) && { editedArguments: answer.arguments }),
  };
}

function buildQuestion({ subject, args, sources, asking }: ApprovalRequest): ApprovalQuestion {
  const reasons = asking.flatMap(({ reason }) => reason ?? []);
  return {
    kind: 'approval',
    title: questionTitle(subject),
    note: [...reasons, 'Always allow lasts for this chat.'].join(' '),
    policies: asking.map(({ policy }) => policy),
    arguments: args,
    sources,
    key: asking.map((decision) => waiverKey(subject, decision)).join(),
  };
}

/** A replay finds the recorded answer by this title, so the wording cannot change. */
function questionTitle(subject: CallSubject): string {
  const { name } = subject.call;
  switch (subject.point) {
    case 'tool_call':
      return `Run ${name}?`;
    case 'host_call':
      return `May ${subject.tool} use host.${name}?`;
    case 'handoff':
      return `Hand over to ${name}?`;
  }
}

/** Asks again for as long as the user's edited arguments are invalid. Returns nothing if the call is stopped first. */
async function askUntilValid(
  context: CallContext,
  question: ApprovalQuestion,
  check: CheckArguments,
): Promise<Answer | undefined> {
  const answer = await askUser(context, question);
  if (context.signal.aborted) return undefined;
  if (answer.choice === 'deny' || !answer.arguments) return answer;
  const checked = await check(answer.arguments);
  if (checked.ok) return { ...answer, arguments: checked.arguments };
  const { message, hints = [message] } = checked.failure;
  const invalidEdit = { arguments: answer.arguments, message: hints.join(' ') };
  return askUntilValid(context, { ...question, invalidEdit }, check);
}
