import {
  listParts,
  listSpellings,
  type ArgumentSource,
  type ArgumentSources,
  type Message,
  type Source,
} from '../../agent';
import type { Json } from '../../formats/json';
import { createValueSearch, toSearchableText } from '../../formats/whole-value';

export const SOURCE_LABELS: Record<Source, string> = {
  user: 'your own words',
  system: 'the system prompt',
  tool: "a local tool's result",
  outside: 'outside content',
  model: 'the model',
};

const EXCERPT_MARGIN = 70;

export function hasOutsideValue(sources: ArgumentSources = {}): boolean {
  return Object.values(sources).some(isFromOutside);
}

export function isFromOutside({ from, outsidePart }: ArgumentSource): boolean {
  return from === 'outside' || !!outsidePart;
}

/** `isWrittenByTool` means that a tool's code made the call, and the model did not. */
export function describeSource(source: ArgumentSource, isWrittenByTool: boolean): string {
  if (source.edited) return 'was typed by you in the approval';
  if (source.outsidePart) return 'contains something from outside content';
  if (source.from !== 'model') return `came from ${SOURCE_LABELS[source.from]}`;
  return isWrittenByTool ? 'stands nowhere in the chat' : 'was written by the model';
}

/** Names the message in which a value stands, in words that can follow "Show". */
export function describePlace(message: Message, { from }: ArgumentSource): string {
  if (message.role === 'tool') return `the result of ${message.name ?? 'the tool'}`;
  if (message.role === 'assistant' && message.summary) return 'the summary';
  if (message.role === 'assistant' && message.retrieval) return 'the passages that were found';
  if (from === 'user') return 'your message';
  if (from === 'system') return 'the system message';
  return message.role === 'user' && message.attachments ? 'the attachment' : 'the imported message';
}

export interface Excerpt {
  before: string;
  value: string;
  after: string;
}

/** The words around a value, or around the first of its parts that the message has. */
export function findExcerpt(value: Json, message: Message): Excerpt | undefined {
  const attached = (message.role === 'user' && message.attachments) || [];
  const subCalls = (message.role === 'tool' && message.acts) || [];
  const texts = [
    ...attached.flatMap((file) => ('text' in file ? file.text : [])),
    ...[message, ...subCalls].map(({ content }) => toSearchableText(content)),
  ];
  const oneLine = (text: string): string => text.replace(/[\s\0]+/g, ' ');
  for (const spelling of listParts(value).slice(0, 20).flatMap(listSpellings)) {
    const search = createValueSearch(spelling);
    for (const text of texts) {
      const start = search.indexIn(text);
      if (start < 0) continue;
      const end = start + spelling.trim().length;
      return {
        before:
          (start > EXCERPT_MARGIN ? '…' : '') +
          oneLine(text.slice(Math.max(0, start - EXCERPT_MARGIN), start)),
        value: oneLine(text.slice(start, end)).slice(0, 200),
        after:
          oneLine(text.slice(end, end + EXCERPT_MARGIN)) +
          (text.length > end + EXCERPT_MARGIN ? '…' : ''),
      };
    }
  }
  return undefined;
}
