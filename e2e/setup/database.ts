/** The database as JSON: its version, and each store's shape and records. Blobs are left out unless `withBytes`, as they may be large. */
export const dumpDatabase = (page, withBytes = false) =>
  page.evaluate(async (withBytes) => {
    const done = (request) =>
      new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open('paddock'));
    const stores = {};
    for (const name of database.objectStoreNames) {
      const store = database.transaction(name).objectStore(name);
      const { keyPath, autoIncrement } = store;
      const indexes = [...store.indexNames].map((index) => [index, store.index(index).keyPath]);
      const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
      for (const value of values)
        if (withBytes && value?.blob)
          value.blob = [...new Uint8Array(await value.blob.arrayBuffer())];
      stores[name] = { keyPath, autoIncrement, indexes, keys, values };
    }
    database.close();
    return { version: database.version, stores };
  }, withBytes);

/** Builds such a database without any of the app's code. The page must be of the app's origin, and not the app. */
export const restoreDatabase = (page, dump) =>
  page.evaluate(async ({ version, stores }) => {
    const opening = indexedDB.open('paddock', version);
    opening.onupgradeneeded = () => {
      for (const [name, { indexes, keys, values, ...shape }] of Object.entries(stores)) {
        const store = opening.result.createObjectStore(name, shape);
        for (const [index, keyPath] of indexes) store.createIndex(index, keyPath);
        for (const [at, value] of values.entries())
          store.put(
            value?.blob ? { ...value, blob: new Blob([new Uint8Array(value.blob)]) } : value,
            shape.keyPath ? undefined : keys[at],
          );
      }
    };
    await new Promise((resolve, reject) =>
      Object.assign(opening, { onsuccess: resolve, onerror: reject }),
    );
    opening.result.close();
  }, dump);
