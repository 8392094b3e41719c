import { isApproved, type Ask } from '../agent';
import { quoteForShell } from '../formats/shell';
import { isGrant } from '../tools/grants';
import { CommandError, type Flag, type FlagValues } from './command';
import { printNotice, toOneLine } from './output';

export const APPROVAL_FLAGS = {
  grant: {
    placeholder: 'GRANT',
    multiple: true,
    help: 'Give every tool this grant, such as "fetch GET https://a.example". "run NAME" allows an MCP tool or server',
  },
  approve: { placeholder: 'POLICY', multiple: true, help: 'Approve whenever this policy asks' },
  yes: { help: 'Approve every request' },
} as const satisfies Record<string, Flag>;

/** `paddock api` runs for a long time, and its clients choose what is denied. */
const MAX_REMEMBERED_DENIALS = 1000;

/** Double quotes work in every shell, but they would let a `$(…)` in untrusted text run. */
const quoteArgument = (word: string): string =>
  /["$`\\!]/.test(word) ? quoteForShell(word) : `"${word}"`;

/**
 * Answers questions from the flags, because the command is not interactive. Each denial is
 * reported once, with the flag that would allow the request.
 */
export function createFlagApprover({
  grant = [],
  approve = [],
  yes,
}: FlagValues<typeof APPROVAL_FLAGS>): Ask {
  // Grants are installed on the tools by the runtime, so a request that has its grant never comes here.
  const invalidGrant = grant.find((text) => !isGrant(text));
  if (invalidGrant !== undefined)
    throw new CommandError(
      2,
      `${JSON.stringify(invalidGrant)} is not a valid grant. Run the command without --grant to see which grant is needed.`,
    );
  const reported = new Set<string>();
  function deny(notice: string): ReturnType<Ask> {
    if (!reported.has(notice)) printNotice(notice);
    if (reported.size >= MAX_REMEMBERED_DENIALS) reported.clear();
    reported.add(notice);
    return Promise.resolve({ choice: 'deny' });
  }
  return (question) => {
    if (question.kind !== 'approval')
      return deny(`The command cannot answer this question: ${toOneLine(question.title)}`);
    const { title, policies, key } = question;
    // The grant to run an MCP tool holds its whole definition. The flag takes the tool's name, with which the key begins.
    const neededGrant = question.grant?.startsWith('run ')
      ? `run ${key.split(' ', 1).join()}`
      : question.grant;
    if (yes ?? isApproved(question, approve)) return Promise.resolve({ choice: 'once' });
    const flags =
      policies?.map((id) => `--approve ${quoteArgument(id)}`).join(' ') ??
      (neededGrant ? `--grant ${quoteArgument(neededGrant)}` : '--yes');
    return deny(`Denied: ${toOneLine(title)} To allow it, add ${flags}`);
  };
}
