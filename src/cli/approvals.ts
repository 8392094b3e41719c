import { isApproved, type Ask } from '../agent';
import { quoteForShell } from '../formats/shell';
import { isGrant } from '../tools/grants';
import { CommandError, type Flag, type FlagValues } from './command';
import { printNotice, toOneLine } from './output';

export const APPROVAL_FLAGS = {
  grant: {
    placeholder: 'GRANT',
    multiple: true,
    help: 'Give every tool a grant, such as "fetch GET https://a.example"',
  },
  approve: { placeholder: 'POLICY', multiple: true, help: 'Say yes when that policy asks' },
  yes: { help: 'Say yes to every approval' },
} as const satisfies Record<string, Flag>;

/** Double quotes work in every shell, but do not keep a stranger's `$(…)` from running. */
const quoted = (word: string): string =>
  /["$`\\!]/.test(word) ? quoteForShell(word) : `"${word}"`;

/** Nobody is there to ask, so the flags answer. Each refusal is told once, with the flag that would allow it. */
export function createFlagApprover({
  grant = [],
  approve = [],
  yes,
}: FlagValues<typeof APPROVAL_FLAGS>): Ask {
  const odd = grant.find((one) => !isGrant(one));
  if (odd !== undefined)
    throw new CommandError(
      2,
      `${JSON.stringify(odd)} is no grant. Run without it, and the grant that is needed is named.`,
    );
  const told = new Set<string>();
  function deny(why: string): ReturnType<Ask> {
    if (!told.has(why)) printNotice(why);
    told.add(why);
    return Promise.resolve({ choice: 'deny' });
  }
  return (question) => {
    if (question.kind === 'text') return deny(`Not answered: ${toOneLine(question.title)}`);
    const { title, policies, grant: needed } = question;
    if (yes ?? isApproved(question, approve)) return Promise.resolve({ choice: 'once' });
    const flags =
      policies?.map((id) => `--approve ${quoted(id)}`).join(' ') ??
      (needed ? `--grant ${quoted(needed)}` : '--yes');
    return deny(`Denied: ${toOneLine(title)} To allow it, add ${flags}`);
  };
}
