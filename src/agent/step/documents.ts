/** How a chat's files and the passages that were found in them appear in a prompt. */
import {
  isImage,
  type Message,
  type Reply,
  type TextAttachment,
  type UserMessage,
} from '../conversation/message';
import { PAGE_BREAK, type DocumentPassage, type Retrieval } from '../conversation/retrieval';

export function findRetrievingReply(
  branch: readonly Message[],
): (Reply & { retrieval: Retrieval }) | undefined {
  return branch.findLast(
    (message): message is Reply & { retrieval: Retrieval } =>
      message.role === 'assistant' && !!message.retrieval,
  );
}

/** A step's prompt is built before its reply is on the branch. An empty reply stands in for it, and brings the step's retrieval. */
export function withRetrieval(
  branch: readonly Message[],
  retrieval: Retrieval | undefined,
  id = 'retrieval',
): readonly Message[] {
  if (!retrieval) return branch;
  const parent = branch.at(-1)?.id ?? null;
  return [...branch, { id, parent, role: 'assistant', content: '', retrieval }];
}

/** Passages as a model is shown them. A document must not be able to close the tag, and continue as the user. */
function formatPassages(passages: readonly DocumentPassage[]): string {
  return passages
    .map(({ document, page, text }) => {
      const place = `file=${JSON.stringify(document)}${page ? ` page="${page}"` : ''}`;
      return `<passage ${place}>\n${text.replace(/<(?=\/\s*passage)/gi, '&lt;')}\n</passage>`;
    })
    .join('\n');
}

function formatFile({ name, text, kind }: TextAttachment, withheld: readonly string[]): string {
  const opening = `<file name=${JSON.stringify(name)}>`;
  if (withheld.includes(name)) return `${opening}Too long to show whole.</file>`;
  const pages = kind === 'document' ? text.split(PAGE_BREAK) : [];
  const shown =
    pages.length > 1
      ? pages.map((page, index) => `[Page ${index + 1}]\n${page}`).join('\n\n')
      : text;
  return `${opening}\n${shown}\n</file>`;
}

const PASSAGE_ADVICE = 'If these passages hold the answer, give it briefly, and call no tool.';

/** A folder may have hundreds of files that are only searched. */
const MAX_WITHHELD_NAMED = 10;

/** Text files and passages become part of the content, where policies judge them too. Only images stay attached. */
export function inlineDocuments(
  message: UserMessage,
  { withheld = [], passages = [] }: Partial<Retrieval>,
): UserMessage {
  const { attachments, content } = message;
  const given = passages.filter(({ isAttached }) => !isAttached);
  if (!attachments && given.length === 0) return message;
  const unnamed = withheld.slice(MAX_WITHHELD_NAMED);
  const files = (attachments ?? []).flatMap((file) =>
    'text' in file && !unnamed.includes(file.name) ? formatFile(file, withheld) : [],
  );
  return {
    ...message,
    content: [...files, formatPassages(given), given.length > 0 && PASSAGE_ADVICE, content]
      .filter(Boolean)
      .join('\n\n'),
    attachments: attachments?.filter(isImage),
    ...(given.length > 0 && { hasPassages: true }),
  };
}

/** What the user wrote in a message of a prompt, without the files and passages that stand before it. */
export function findOwnWords({ content, hasPassages }: UserMessage): string {
  return content.split(hasPassages ? `${PASSAGE_ADVICE}\n\n` : '</file>\n\n').at(-1) ?? '';
}
