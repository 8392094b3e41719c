import { Tree } from '../../agent/conversation/tree';
import { applyEvent } from '../../agent/turn/event';
import { readFile } from '../../exchange/read';
import { sandbox } from '../../sandbox/sandbox.fixture';
import { createMemoryBlobStore } from '../../tools/blob-store';
import { installInMemory } from '../../tools/environment';
import { selectAgents } from '../library/agents';
import { buildLibrary, enabledPolicies, enabledTools } from '../library/library';
import { recordSetup } from '../library/setup';
import { writeChat } from '../sharing/write-chat';
import { benchOf } from '../turn/runtime.fixture';
import { takeTurn } from '../turn/start-turn';
import { castOf } from '../turn/step-config';
import { replay } from './replay';

export const libraryWith = (lists) =>
  buildLibrary((kind) =>
    (lists[kind] ?? []).map((definition, order) => ({
      key: `${kind}${order}`,
      enabled: true,
      order,
      definition,
    })),
  );

/** Runs a turn after `history`, as the page does. `replies` are lists of chunks. */
export async function record(
  lists,
  replies,
  { message = 'Go', history = [], settings = {}, answer, runWrittenCalls } = {},
) {
  const library = libraryWith(lists);
  const chat = { id: 'c', title: 'A run', settings };
  const definitions = (entries) => entries.map(({ definition }) => definition);
  const bench = benchOf(definitions(enabledTools(library, chat)), {
    policies: definitions(enabledPolicies(library, chat)),
    answer,
  });
  const left = [...replies];
  const model = {
    name: 'pony',
    async *reply() {
      yield* left.shift();
    },
  };
  const lineup = selectAgents(library, chat)?.value;
  const equip = async (_agent, tools) => ({
    model,
    info: {},
    tools: definitions(tools).map((tool) => installInMemory(tool)),
  });
  const tree = new Tree([
    ...history,
    {
      id: `u${history.length}`,
      parent: history.at(-1)?.id ?? null,
      role: 'user',
      content: message,
    },
  ]);
  const request = {
    history: tree.all(),
    runWrittenCalls,
    model,
    settings,
    setup: recordSetup(library, chat, lineup, history),
    cast: lineup && (await castOf(library, chat, lineup, equip)),
  };
  for await (const event of takeTurn(bench, request))
    tree.put(applyEvent(tree.get(event.id), event));
  const path = tree.all();
  return {
    path,
    library,
    messages: path,
    chat: { ...chat, leaf: path.at(-1).id },
    shelves: () => createMemoryBlobStore(),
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
