import { applyEvent, Tree } from '../../agent';
import { readFile } from '../../exchange/read';
import { sandbox } from '../../sandbox/sandbox.fixture';
import { createMemoryBlobStore } from '../../tools/blob-store';
import { installInMemory } from '../../tools/environment';
import { writeChat } from '../sharing/write-chat';
import { openChatInMemory } from '../turn/memory-chat';
import { createTestRuntime, libraryWith } from '../turn/runtime.fixture';
import { startTurn } from '../turn/start-turn';
import { replay } from './replay';

export { libraryWith };

/** Runs a turn after `history`, as the page does. `replies` are lists of chunks. */
export async function record(
  lists,
  replies,
  { message = 'Go', history = [], settings = {}, answer, runWrittenCalls } = {},
) {
  const library = libraryWith(lists);
  const open = openChatInMemory({ id: 'c', title: 'A run', settings });
  const left = [...replies];
  const model = {
    name: 'pony',
    async *reply() {
      yield* left.shift();
    },
  };
  const runtime = {
    ...createTestRuntime([], { answer }),
    library,
    installTool: ({ definition }) => installInMemory(definition),
    connect: async () => model,
    callModeOf: () => (runWrittenCalls ? 'text' : 'native'),
  };
  const tree = new Tree([
    ...history,
    {
      id: `u${history.length}`,
      parent: history.at(-1)?.id ?? null,
      role: 'user',
      content: message,
    },
  ]);
  const { events } = await startTurn(runtime, open, {
    history: tree.all(),
    files: createMemoryBlobStore(),
    signal: runtime.signal,
    replayable: true,
  });
  for await (const event of events) tree.put(applyEvent(tree.get(event.id), event));
  const path = tree.all();
  return {
    path,
    library,
    messages: path,
    chat: { ...open.chat, leaf: path.at(-1).id },
    openBlobStore: () => createMemoryBlobStore(),
  };
}

export const exported = async (run, format = 'paddock') =>
  (await writeChat(format, run)).value.text;

export async function replayed(path, changes = []) {
  const result = await replay(path, {
    sandbox,
    changes,
    conversation: 'c',
    signal: new AbortController().signal,
  });
  if (!result.ok) throw new Error(result.message);
  return result.value;
}

export async function pathIn(text) {
  const read = await readFile(new Blob([text]));
  if (!read.ok) throw new Error(read.message);
  return read.value.conversations[0].messages;
}

export const edited = (kind, definition) => [{ kind, how: 'edited', definition }];
export const viaFile = async (run) => replayed(await pathIn(await exported(run)));
