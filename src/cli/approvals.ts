import { isApproved, type Ask } from '../agent';
import { quoteForShell } from '../formats/shell';
import { isGrant } from '../tools/grants';
import { Exit, type Flag, type Values } from './command';
import { oneLine, tell } from './output';

export const APPROVAL_FLAGS = {
  grant: {
    value: 'GRANT',
    multiple: true,
    help: 'Give every tool a grant, such as "fetch GET https://a.example"',
  },
  approve: { value: 'POLICY', multiple: true, help: 'Say yes when that policy asks' },
  yes: { help: 'Say yes to every approval' },
} as const satisfies Record<string, Flag>;

/** Double quotes work in every shell, but do not keep a stranger's `$(…)` from running. */
const quoted = (word: string): string =>
  /["$`\\!]/.test(word) ? quoteForShell(word) : `"${word}"`;

/** Nobody is there to ask, so the flags answer. Each refusal is told once, with the flag that would allow it. */
export function askFlags({ grant = [], approve = [], yes }: Values<typeof APPROVAL_FLAGS>): Ask {
  const odd = grant.find((one) => !isGrant(one));
  if (odd !== undefined)
    throw new Exit(
      2,
      `${JSON.stringify(odd)} is no grant. Run without it, and the grant that is needed is named.`,
    );
  const told = new Set<string>();
  function deny(why: string): ReturnType<Ask> {
    if (!told.has(why)) tell(why);
    told.add(why);
    return Promise.resolve({ choice: 'deny' });
  }
  return (question) => {
    if (question.kind === 'text') return deny(`Not answered: ${oneLine(question.title)}`);
    const { title, policies, grant: needed } = question;
    if (yes ?? isApproved(question, approve)) return Promise.resolve({ choice: 'once' });
    const flags =
      policies?.map((id) => `--approve ${quoted(id)}`).join(' ') ??
      (needed ? `--grant ${quoted(needed)}` : '--yes');
    return deny(`Denied: ${oneLine(title)} To allow it, add ${flags}`);
  };
}
