import { buildPrompt, redactConversation, SYSTEM_PROMPT_ID, Tree, type Message } from '../../agent';
import { toFileName } from '../../exchange/files/file-name';
import { writeMarkdown } from '../../exchange/markdown';
import { writeFile } from '../../exchange/paddock/write';
import { errorMessage, type Result } from '../../formats/result';
import { toWireMessage as forOllama } from '../../models/ollama/wire';
import { toWireMessage as forOpenAi } from '../../models/openai/wire';
import type { OpenBlobStore } from '../library/blobs';
import type { Chat } from '../library/chat';
import type { Library } from '../library/library';
import { writePlaywrightTest } from '../replay/playwright';
import { buildBundle, collectChatContents } from './export';

export const CHAT_FORMATS = {
  paddock: { label: 'Paddock file', extension: 'paddock.json' },
  markdown: { label: 'Markdown', extension: 'md' },
  ollama: { label: 'For the Ollama API', extension: 'ollama.json' },
  openai: { label: 'For the OpenAI API', extension: 'openai.json' },
  playwright: { label: 'Playwright test', extension: 'spec.ts' },
};

export type ChatFormat = keyof typeof CHAT_FORMATS;

export interface ExportedFile {
  name: string;
  text: string;
  /** What the file contains, for the export dialog: a count, its noun, and the plural if that is irregular. */
  contents: [number, string, string?][];
}

export interface ChatSource {
  chat: Chat;
  messages: readonly Message[];
  library: Library;
  openBlobStore: OpenBlobStore;
}

/** Exports a chat. Every format goes through this function, so that none can skip the redaction. */
export async function writeChat(
  format: ChatFormat,
  source: ChatSource,
): Promise<Result<ExportedFile>> {
  const { conversation: chat, messages } = redactConversation(source.chat, source.messages);
  const name = toFileName(chat.title, CHAT_FORMATS[format].extension);
  const branch = new Tree(messages).pathTo(chat.leaf);
  const branchFile = (text: string): Result<ExportedFile> => ({
    ok: true,
    value: { name, text, contents: countContents(branch, format === 'playwright') },
  });
  try {
    if (format === 'markdown') {
      const system = buildPrompt([], chat.settings).filter(({ id }) => id === SYSTEM_PROMPT_ID);
      return branchFile(writeMarkdown(chat.title, [...system, ...branch]));
    }
    if (format === 'playwright') {
      const test = writePlaywrightTest(chat, branch);
      return test.ok ? branchFile(test.value) : test;
    }
    if (format !== 'paddock')
      return branchFile(
        `${JSON.stringify(buildPrompt(branch, chat.settings).map(format === 'ollama' ? forOllama : forOpenAi), null, 2)}\n`,
      );

    const contents = {
      ...collectChatContents(source.chat, [...source.messages], source.library),
      chats: [{ chat, messages }],
    };
    const bundle = await buildBundle(contents, source.openBlobStore);
    const counts: ExportedFile['contents'] = [
      ...countContents(messages, true),
      [
        bundle.conversations[0]?.files?.length ?? 0,
        "file of the chat's folder",
        "files of the chat's folder",
      ],
      [bundle.tools.length, 'tool'],
      [bundle.policies.length, 'policy', 'policies'],
      [bundle.agents.length, 'agent'],
      [
        bundle.agents.flatMap(({ attached_documents = [] }) => attached_documents).length,
        'document of an agent',
        'documents of agents',
      ],
    ];
    return { ok: true, value: { name, text: writeFile(bundle), contents: counts } };
  } catch (error) {
    return { ok: false, message: errorMessage(error) };
  }
}

function countContents(
  messages: readonly Message[],
  withRecording: boolean,
): ExportedFile['contents'] {
  const recorded = messages.flatMap((message) =>
    Object.values((message.role === 'tool' && message.tape) || {}),
  );
  return [
    [messages.length, 'message'],
    [
      messages.flatMap((message) => (message.role === 'user' && message.attachments) || []).length,
      'attachment',
    ],
    [
      withRecording ? recorded.filter(({ answer }) => answer).length : 0,
      'answer that a tool got from a server, a file or you',
      'answers that tools got from servers, files or you',
    ],
  ];
}
