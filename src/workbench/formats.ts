import type { Message } from '../agent/message';
import { promptFor, SYSTEM } from '../agent/prompt';
import { messageOf, type Result } from '../agent/result';
import { Tree } from '../agent/tree';
import { markdownOf } from '../exchange/markdown';
import { fileNameFor, writeFile } from '../exchange/write';
import { wireMessage as forOllama } from '../models/ollama/wire';
import { wireMessage as forOpenAi } from '../models/openai/wire';
import type { Chat } from './chat';
import { bundleOf, withItsLibrary } from './export';
import type { Library } from './library';
import { asRedacted } from './redacted';
import { playwrightTestOf } from './replay/playwright';
import type { Shelves } from './shelves';

export const FORMATS = {
  paddock: { label: 'Paddock file', extension: 'paddock.json' },
  markdown: { label: 'Markdown', extension: 'md' },
  ollama: { label: 'For the Ollama API', extension: 'ollama.json' },
  openai: { label: 'For the OpenAI API', extension: 'openai.json' },
  playwright: { label: 'Playwright test', extension: 'spec.ts' },
};

export type ChatFormat = keyof typeof FORMATS;

export interface Written {
  name: string;
  text: string;
  /** What it holds, as a number and its noun, for one and for many. */
  holds: [number, string, string?][];
}

export interface Source {
  chat: Chat;
  messages: readonly Message[];
  library: Library;
  shelves: Shelves;
}

/** The one way by which a chat leaves, so that no format can miss a redaction. */
export async function writeChat(format: ChatFormat, source: Source): Promise<Result<Written>> {
  const { chat, messages } = asRedacted(source.chat, source.messages);
  const name = fileNameFor(chat.title, FORMATS[format].extension);
  const path = new Tree(messages).pathTo(chat.leaf);
  const ofBranch = (text: string): Result<Written> => ({
    ok: true,
    value: { name, text, holds: contentsOf(path, format === 'playwright') },
  });
  try {
    if (format === 'markdown') {
      const system = promptFor([], chat.settings).filter(({ id }) => id === SYSTEM);
      return ofBranch(markdownOf(chat.title, [...system, ...path]));
    }
    if (format === 'playwright') {
      const test = playwrightTestOf(chat, path);
      return test.ok ? ofBranch(test.value) : test;
    }
    if (format !== 'paddock')
      return ofBranch(
        `${JSON.stringify(promptFor(path, chat.settings).map(format === 'ollama' ? forOllama : forOpenAi), null, 2)}\n`,
      );

    const contents = {
      ...withItsLibrary(source.chat, [...source.messages], source.library),
      chats: [{ chat, messages }],
    };
    const bundle = await bundleOf(contents, source.shelves);
    const holds: Written['holds'] = [
      ...contentsOf(messages, true),
      [
        bundle.conversations[0]?.files?.length ?? 0,
        "file of the chat's folder",
        "files of the chat's folder",
      ],
      [bundle.tools.length, 'tool'],
      [bundle.policies.length, 'policy', 'policies'],
      [bundle.agents.length, 'agent'],
    ];
    return { ok: true, value: { name, text: writeFile(bundle), holds } };
  } catch (error) {
    return { ok: false, message: messageOf(error) };
  }
}

function contentsOf(messages: readonly Message[], withRecording: boolean): Written['holds'] {
  const takes = messages.flatMap((message) =>
    Object.values((message.role === 'tool' && message.tape) || {}),
  );
  return [
    [messages.length, 'message'],
    [
      messages.flatMap((message) => (message.role === 'user' && message.attachments) || []).length,
      'attachment',
    ],
    [
      withRecording ? takes.filter(({ answer }) => answer).length : 0,
      'answer that a tool got from a server, a file or you',
      'answers that tools got from servers, files or you',
    ],
  ];
}
