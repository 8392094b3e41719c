/** The documents and tables of a chat, and which of them a model can be given whole. */
import type { Message, TextAttachment } from '../agent';

/** The part of the context that documents may take. The rest is for the tools, the dialogue and the answer. */
const SHARE_OF_WINDOW = 0.5;
/** Text in a file has more numbers and rare words than talk has, and so takes more tokens. */
const CHARS_PER_TOKEN = 3.5;

export interface Corpus {
  /** The attachments of the branch, oldest first. */
  attached: TextAttachment[];
  ofAgent: readonly TextAttachment[];
}

export function collectCorpus(
  branch: readonly Message[],
  ofAgent: readonly TextAttachment[] = [],
): Corpus {
  const attached = branch.flatMap(
    (message) =>
      (message.role === 'user' && message.attachments?.filter((file) => 'text' in file)) || [],
  );
  return { attached, ofAgent };
}

/** A file that is given again takes the place of the earlier one with its name. */
export function listFiles({ attached, ofAgent }: Corpus): TextAttachment[] {
  return [...new Map([...ofAgent, ...attached].map((file) => [file.name, file])).values()];
}

export const isTable = ({ kind }: TextAttachment): boolean => kind === 'table';

/** In characters of English. A character of most other scripts is a token or more. */
export function measureText(text: string): number {
  const sample = text.slice(0, 2000);
  const wide = sample.replace(/[\0-\u024f]/g, '').length;
  return text.length * (1 + (wide / (sample.length || 1)) * (CHARS_PER_TOKEN - 1));
}

/** Gives the names of the files that do not fit, and the room that the others leave. The latest files are the first to get room. */
export function chooseWithheld(
  { attached, ofAgent }: Corpus,
  window: number,
): { withheld: string[]; room: number } {
  let room = window * SHARE_OF_WINDOW * CHARS_PER_TOKEN;
  const withheld = new Set<string>();
  for (const { name, text } of [...ofAgent, ...attached].toReversed()) {
    const size = measureText(text);
    if (size <= room) room -= size;
    else withheld.add(name);
  }
  return { withheld: [...withheld], room };
}
