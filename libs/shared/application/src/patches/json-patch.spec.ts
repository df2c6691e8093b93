import { applyJsonPatch } from './json-patch';

const apply = (...operations: unknown[]) =>
  applyJsonPatch({ name: 'a', tags: ['x', 'y'], 'a/b': {} }, operations, 10_000);

it('follows escaped pointers, and replaces the whole document', () => {
  expect(apply({ op: 'move', from: '/tags/1', path: '/a~1b/c' }).orThrow()).toEqual({
    name: 'a',
    tags: ['x'],
    'a/b': { c: 'y' },
  });
  expect(apply({ op: 'replace', path: '', value: { b: 1 } }).orThrow()).toEqual({ b: 1 });
});

it.each([
  null,
  { op: 'merge', path: '/name' },
  { op: 'add', path: '/name' },
  { op: 'add', path: 'name', value: 1 },
  { op: 'add', path: '/__proto__/isAdmin', value: true },
  { op: 'copy', from: '/constructor', path: '/name' },
  { op: 'remove', path: '/missing' },
  { op: 'replace', path: '/tags/length', value: 4_000_000_000 },
  { op: 'add', path: '/tags/3', value: 'z' },
  { op: 'add', path: '/tags/first', value: 'z' },
  { op: 'remove', path: '/tags/01' },
  { op: 'remove', path: '/tags/2' },
  { op: 'remove', path: '/tags/-' },
  { op: 'copy', from: '/name/0', path: '/initial' },
  { op: 'move', from: '/tags', path: '/tags/0' },
])('refuses %j, by its place in the list', (operation) => {
  const { failure } = apply({ op: 'test', path: '/name', value: 'a' }, operation);

  expect(Object.keys(failure.errors)).toEqual(['[1]']);
});

it('stops a document from doubling again and again', () => {
  const copies = Array.from({ length: 99 }, (_, at) => ({ op: 'copy', from: '', path: `/${at}` }));

  expect(Object.values(apply(...copies).failure.errors)).toEqual([
    ['the patched document is too large'],
  ]);
});

it('takes at most 100 operations', () => {
  const tests = Array(100).fill({ op: 'test', path: '/name', value: 'a' });

  expect([apply(...tests).ok, apply(...tests, tests[0]).ok]).toEqual([true, false]);
});
