import { expect, test } from 'vitest';
import { line } from '../turn.fixture';
import { Tree } from './tree';

test('a retry is a sibling, and the newest branch is followed', () => {
  const tree = new Tree(line({}, {}, {}));
  tree.put({ id: 'retry', parent: 'm0' });
  tree.put({ id: 'm1', parent: 'm0', content: 'changed' });
  expect(tree.childrenOf('m0')).toEqual(['m1', 'retry']);
  expect([tree.leafUnder(null), tree.leafUnder('m1')]).toEqual(['retry', 'm2']);
  expect(tree.pathTo('m2').map(({ content }) => content)).toEqual(['', 'changed', '']);
});

test('a branch of 100,000 messages is walked without recursion', () => {
  const ids = Array.from({ length: 100_000 }, (_, index) => `m${index}`);
  const tree = new Tree(ids.map((id, index) => ({ id, parent: ids[index - 1] ?? null })));
  expect(tree.pathTo(tree.leafUnder(null))).toHaveLength(100_000);
});
