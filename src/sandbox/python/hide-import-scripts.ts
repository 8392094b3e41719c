// Pyodide refuses to load in a classic worker, which it tells by this function.
Object.defineProperty(globalThis, 'importScripts', { value: undefined });
