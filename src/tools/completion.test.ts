import { expect, test } from 'vitest';
import { suggest } from './completion';
import adapt from './host/adapter';

const parameters = { properties: { place: { properties: { city: {}, 'post-code': {} } } } };
const labels = (before, language) =>
  suggest(before, { parameters, language }, [{ name: 'add', parameters: {} }])?.suggestions.map(
    ({ label }) => label,
  );

test('what is suggested for `host` is what it has', () => {
  const host = adapt({});
  expect(labels('host.').sort()).toEqual(Object.keys(host).sort());
  for (const name of ['files', 'store'])
    expect(labels(`host.${name}.`)).toEqual(Object.keys(host[name]));
  expect(labels('host.tools.')).toEqual(['add', 'call']);
});

test('a name that cannot follow a dot is offered only in brackets', () => {
  expect(labels('args.place?.c')).toEqual(['city']);
  expect(labels('args["place"]["')).toEqual(['city', 'post-code']);
  expect(labels('other.args.')).toBeUndefined();
});

test("Python's arguments are a dict, and its names are in snake case", () => {
  expect([labels('args.', 'python'), labels('args.get("', 'python')]).toEqual([
    undefined,
    ['place'],
  ]);
  expect(labels('host.files.', 'python')).toContain('read_bytes');
});
