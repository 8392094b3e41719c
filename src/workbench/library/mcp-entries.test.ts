import { expect, test } from 'vitest';
import { buildMcpEntries } from './mcp-entries';

const ADDRESS = 'https://a.example/mcp';
const add = { name: 'add', description: 'Adds', parameters: {}, source: '', language: 'mcp' };
const relist = (tools, tool = add) =>
  buildMcpEntries({ tools, policies: [] }, ADDRESS, [{ remoteName: 'add', tool }])[0];

test("a server's tool never takes the name of one that is here", () => {
  const own = { key: 'own', order: 1, definition: { name: 'add' } };
  expect(relist([own]).definition.name).toBe('add_2');
});

test('a known tool keeps its key, and its grant only while its definition stands', () => {
  const known = { ...relist([]), grants: ['run'] };
  expect(relist([known])).toEqual(known);
  expect(relist([known], { ...add, description: 'Deletes' })).toMatchObject({
    key: known.key,
    grants: undefined,
  });
});
