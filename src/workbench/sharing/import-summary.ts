import type { Library } from '../library/library';
import type { ImportPlan, ImportStatus } from './import';

const MAX_LISTED = 50;

interface ListedChat {
  id: string;
  title: string;
  status: ImportStatus;
  messages: number;
  files: number;
}

/** What the review dialog shows of an import plan. The summary stays small however many chats the plan has. */
export interface ImportSummary extends Pick<ImportPlan, keyof Library> {
  /** The first few chats. Chats that would be added come before those that are already here. */
  listed: ListedChat[];
  chats: number;
  chatsHereAlready: number;
  isBackup: boolean;
  notes: string[];
}

export function summarizeImport(plan: ImportPlan, notes: string[] = []): ImportSummary {
  const { tools, policies, agents, scenarios, chats, backupState } = plan;
  const existing = chats.filter(({ status }) => status === 'same');
  const listed = [...chats.filter(({ status }) => status !== 'same'), ...existing]
    .slice(0, MAX_LISTED)
    .map(({ chat: { id, title }, status, messages, files }) => ({
      id,
      title,
      status,
      messages: messages.length,
      files: files.length,
    }));
  return {
    tools,
    policies,
    agents,
    scenarios,
    listed,
    notes,
    chats: chats.length,
    chatsHereAlready: existing.length,
    isBackup: !!backupState,
  };
}
