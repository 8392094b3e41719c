import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newStore, openWriter } from './store.fixture';

/** What a user can do in a tab. `pick` is one of the messages on show, if there are any. */
const OPERATIONS = {
  send: (writer, _pick, make) => writer.add(make(writer.chat.leaf)),
  editOrRetry: (writer, pick, make) => pick && writer.add(make(pick.parent)),
  fork: (writer, pick) => pick && writer.update({ leaf: pick.id }),
  switchBranch: (writer, pick) =>
    pick && writer.update({ leaf: writer.tree.leafUnder(writer.tree.childrenOf(pick.parent)[0]) }),
  rename: (writer) => writer.update({ title: 'Renamed' }),
  deleteAndUndo: async (writer, _pick, _make, store) => (await store.deleteChat('c'))?.(),
};

/** All that the switchers, and the way back from a fork, lead to. */
function listReachable({ tree, chat }) {
  const seen = new Set();
  const leaves = new Set([chat.leaf, tree.leafUnder(chat.leaf)]);
  for (const leaf of leaves) {
    for (const { id, parent } of tree.pathTo(leaf)) {
      seen.add(id);
      for (const sibling of tree.childrenOf(parent)) leaves.add(tree.leafUnder(sibling));
    }
  }
  return [...seen].sort();
}

test('no sequence of operations, in two tabs that never receive each other’s writes, loses a message', async () => {
  const step = fc.tuple(fc.nat(1), fc.constantFrom('reload', ...Object.keys(OPERATIONS)), fc.nat());
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 40, size: 'max' }), async (steps) => {
      const store = await newStore();
      const tabs = [await openWriter(store), await openWriter(store)];
      const made = [];
      const make = (parent) => ({
        id: made[made.push(`m${made.length}`) - 1],
        parent,
        role: 'user',
        content: '',
        createdAt: 1,
      });
      for (const [tab, name, choice] of steps) {
        const path = tabs[tab].tree.pathTo(tabs[tab].chat.leaf);
        if (name === 'reload') tabs[tab] = await openWriter(store);
        else await OPERATIONS[name](tabs[tab], path[choice % path.length], make, store);
      }
      expect(listReachable(await openWriter(store))).toEqual(made.sort());
    }),
  );
}, 60_000);
