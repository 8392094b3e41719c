declare module 'pyodide/pyodide.asm.mjs' {
  const create: NonNullable<
    Parameters<typeof import('pyodide').loadPyodide>[0]
  >['createPyodideModule'];
  export default create;
}

/** The text of a module, bundled into one classic script. See `vite.plugins.ts`. */
declare module '*?classic' {
  const script: string;
  export default script;
}
