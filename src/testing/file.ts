import { readFile } from 'node:fs/promises';
import { Tree, type Message } from '../agent';
import { linkMessages, type LooseMessage } from '../exchange/paddock/link';
import { decodeText } from '../formats/text-encoding';

/** The path of a file, or what a Paddock file holds. `format` and `version` may be left out. */
export type FileSource = string | URL | object;

export interface PaddockFile {
  format: 'paddock';
  version: number;
  conversations?: { title?: string; leaf?: string | null; messages: LooseMessage[] }[];
  [field: string]: unknown;
}

export const isPath = (file: FileSource): file is string | URL =>
  typeof file === 'string' || file instanceof URL;

/** Adds `format` and `version` to the contents of a Paddock file. */
export const paddockFile = (contents: object): PaddockFile => ({
  format: 'paddock',
  version: 1,
  ...contents,
});

export async function readPaddockFile(file: FileSource): Promise<PaddockFile> {
  if (!isPath(file)) return paddockFile(file);
  const text = decodeText(await readFile(file));
  if (!text.ok) throw new Error(text.message);
  return JSON.parse(text.value) as PaddockFile;
}

/** Returns the branch that was shown in the file's first conversation. */
export function readShownBranch({ conversations: [conversation] = [] }: PaddockFile): Message[] {
  if (!conversation) throw new Error('The file holds no conversation.');
  const messages = linkMessages(conversation.messages);
  if (!messages.ok) throw new Error(messages.message);
  return new Tree(messages.value).pathTo(conversation.leaf ?? messages.value.at(-1)?.id ?? null);
}
