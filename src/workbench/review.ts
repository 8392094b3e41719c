import type { ImportPlan, Standing } from './import';
import type { Library } from './library';

const MAX_LISTED = 50;

interface ListedChat {
  id: string;
  title: string;
  standing: Standing;
  messages: number;
  files: number;
}

/** What the user is shown of a plan. It stays small however many chats the plan has. */
export interface Review extends Pick<ImportPlan, keyof Library> {
  /** Those that would be added come first. */
  listed: ListedChat[];
  chats: number;
  chatsHereAlready: number;
  isBackup: boolean;
  notes: string[];
}

export function reviewOf(plan: ImportPlan, notes: string[] = []): Review {
  const { tools, policies, agents, scenarios, chats, switches } = plan;
  const here = chats.filter(({ standing }) => standing === 'same');
  const listed = [...chats.filter(({ standing }) => standing !== 'same'), ...here]
    .slice(0, MAX_LISTED)
    .map(({ chat: { id, title }, standing, messages, files }) => ({
      id,
      title,
      standing,
      messages: messages.length,
      files: files.length,
    }));
  return {
    ...{ tools, policies, agents, scenarios, listed, notes },
    chats: chats.length,
    chatsHereAlready: here.length,
    isBackup: !!switches,
  };
}
