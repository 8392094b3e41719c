// What can go wrong in a turn, and the moments at which it can.
import { createHash } from 'node:crypto';
import { dumpDatabase } from './database';

/** Gives numbers that follow from the seed alone. */
export function pickerOf(seed) {
  let count = 0;
  return (list) =>
    list[createHash('sha256').update(`${seed} ${count++}`).digest().readUInt32BE() % list.length];
}

/** Runs in the page before the app, and gives a test its levers. */
export function levers() {
  const { put, add } = IDBObjectStore.prototype;
  for (const [name, write] of Object.entries({ put, add }))
    IDBObjectStore.prototype[name] = function (...args) {
      if (globalThis.isFull) throw new DOMException('', 'QuotaExceededError');
      if (--globalThis.writesToGo === 0) globalThis.reachedWrite();
      return write.apply(this, args);
    };

  // A later release differs from this one in the version that it asks for.
  const { open } = IDBFactory.prototype;
  IDBFactory.prototype.open = function (name, version) {
    return open.call(this, name, version && version + Number(localStorage.releasesLater ?? 0));
  };

  // Only those that have spoken: a worker that never starts is given a minute.
  globalThis.workers = new Set();
  globalThis.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener('message', () => globalThis.workers.add(this));
    }
  };
}

const WRONG_VALUES = [undefined, null, 7, 'wrong', true, [], [null], {}];

function pathsIn(value, path = []) {
  const parts = value && typeof value === 'object' ? Object.entries(value) : [];
  return [path, ...parts.flatMap(([name, part]) => pathsIn(part, [...path, name]))];
}

/** Puts a wrong value somewhere in one stored record, and gives where. The record keeps its key. */
export async function corrupt(page, pick) {
  const { stores } = await dumpDatabase(page);
  const name = pick([
    ...Object.keys(stores).filter((name) => stores[name].keys.length),
    'messages',
  ]);
  const { keys, values, keyPath } = stores[name];
  const at = pick([...keys.keys()]);
  const holdsKey = (path) =>
    [keyPath ?? []]
      .flat()
      .some((key) => !path.length || `${key}.`.startsWith(`${path.join('.')}.`));
  const paths = pathsIn(values[at]).filter((path) => !holdsKey(path));
  // As often near the top as deep down, where most fields are.
  const depth = pick([...new Set(paths.map(({ length }) => length))]);
  const path = pick(paths.filter(({ length }) => length === depth));
  const damage = { name, key: keys[at], path, wrong: pick(WRONG_VALUES) };
  await page.evaluate(async ({ name, key, path, wrong }) => {
    const done = (request) =>
      new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open('paddock'));
    const store = database.transaction(name, 'readwrite').objectStore(name);
    const holder = { record: await done(store.get(key)) };
    const steps = ['record', ...path];
    const owner = steps.slice(0, -1).reduce((value, step) => value?.[step], holder);
    if (owner) owner[steps.at(-1)] = wrong;
    if (holder.record !== undefined || !store.keyPath)
      await done(store.put(holder.record, store.keyPath ? undefined : key));
    database.close();
  }, damage);
  return { ...damage, record: values[at] };
}
