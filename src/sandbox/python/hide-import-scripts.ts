// Pyodide refuses to load in a classic worker, which it detects by the presence of `importScripts`.
Object.defineProperty(globalThis, 'importScripts', { value: undefined });
