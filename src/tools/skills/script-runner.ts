// Runs inside the sandbox, as the tool that runs one JavaScript script of a skill. Scripts are written
// for Node, so this gives them a `process`, and a `require` for the skill's own files, `fs` and `path`.

interface Job {
  script: string;
  args: string[];
  stdin: string;
  /** The arguments that may name files in the chat's folder. */
  inputs: string[];
  /** The skill's text files. */
  texts: Record<string, string>;
  /** The skill's scripts, compiled to CommonJS. */
  modules: Record<string, string>;
}

type Exports = Record<string, unknown>;
type ModuleFunction = (...scope: unknown[]) => unknown;

const SKILL_FOLDER = '/skill';

class Exit extends Error {}

function resolve(...paths: string[]): string {
  const parts: string[] = [];
  for (const part of paths.join('/').split('/')) {
    if (part === '..') parts.pop();
    else if (part && part !== '.') parts.push(part);
  }
  return (paths[0]?.startsWith('/') ? '/' : '') + parts.join('/');
}

const dirname = (path: string): string => (path.includes('/') ? path.replace(/\/[^/]*$/, '') : '.');
const extname = (path: string): string => /(?<=[^/])\.[^./]*$/.exec(path)?.[0] ?? '';
function basename(path: string, suffix = ''): string {
  const name = path.replace(/.*\//, '');
  return suffix && name.endsWith(suffix) ? name.slice(0, -suffix.length) : name;
}

function isData(value: unknown): boolean {
  return typeof value === 'object' && !(value instanceof Error);
}

function formatValue(value: unknown): string {
  return isData(value) ? JSON.stringify(value) : String(value);
}

/** `files` holds the chat's files that have been read, and `written` the names that the script has changed. */
function createFs(
  { texts, stdin }: Job,
  files: Map<string, string>,
  written: Set<string>,
): Exports {
  function find(given: string | number): string | undefined {
    if (given === 0 || given === '/dev/stdin') return stdin;
    const path = resolve(String(given));
    const inSkill = path.replace(`${SKILL_FOLDER}/`, '');
    return files.get(path) ?? (Object.hasOwn(texts, inSkill) ? texts[inSkill] : undefined);
  }
  function readFileSync(path: string | number): string {
    const text = find(path);
    if (text !== undefined) return text;
    const message = `ENOENT: There is no file ${path}. A script can read the skill's files, and the chat's files that its arguments name.`;
    throw Object.assign(new Error(message), { code: 'ENOENT' });
  }
  function writeFileSync(path: string, text: unknown): void {
    files.set(resolve(path), String(text));
    written.add(resolve(path));
  }
  const later =
    <Args extends unknown[]>(run: (...args: Args) => unknown) =>
    (...args: Args) =>
      Promise.resolve().then(() => run(...args));
  return {
    readFileSync,
    writeFileSync,
    existsSync: (path: string) => find(path) !== undefined,
    promises: { readFile: later(readFileSync), writeFile: later(writeFileSync) },
  };
}

export default async function (job: Job, host: ToolHost): Promise<unknown> {
  const files = new Map<string, string>();
  for (const name of job.inputs) {
    await host.files.read(name).then(
      (text) => files.set(name, text),
      (error: unknown) => {
        if (error instanceof Error && error.name === 'NotAllowedError') throw error;
      },
    );
  }

  let output = '';
  const written = new Set<string>();
  const write = (text: unknown): void => void (output += String(text));
  const print = (...values: unknown[]): void => write(`${values.map(formatValue).join(' ')}\n`);
  const process = {
    argv: ['node', `${SKILL_FOLDER}/${job.script}`, ...job.args],
    env: {},
    exitCode: 0,
    cwd: () => '.',
    stdout: { write },
    stderr: { write },
    exit(code?: number): never {
      process.exitCode = code ?? process.exitCode;
      throw new Exit();
    },
  };
  Object.assign(globalThis, {
    process,
    console: { ...console, log: print, info: print, warn: print, error: print },
  });

  const fs = createFs(job, files, written);
  const path = { join: resolve, resolve, dirname, basename, extname, sep: '/' };
  const builtIn = new Map(Object.entries({ fs, 'fs/promises': fs.promises, path, process }));
  const loaded = new Map<string, { exports: Exports }>();

  function requireFrom(importer: string, specifier: string): unknown {
    const known = builtIn.get(specifier.replace(/^node:/, ''));
    if (known) return known;
    const stem = resolve(dirname(importer), specifier);
    const name = ['', '.js', '.ts', '/index.js']
      .map((ending) => stem + ending)
      .find((one) => Object.hasOwn(job.texts, one));
    if (!specifier.startsWith('.') || !name)
      throw new Error(
        `${specifier} cannot be imported. A script can import only the skill's own files, fs and path.`,
      );
    if (name.endsWith('.json')) return JSON.parse(job.texts[name] ?? '');
    if (!loaded.has(name)) evaluate(name, '');
    return loaded.get(name)?.exports;
  }

  function evaluate(name: string, keyword: 'async' | ''): unknown {
    const module = { exports: {} };
    loaded.set(name, module);
    const require = Object.assign((specifier: string) => requireFrom(name, specifier), {
      main: loaded.get(job.script),
    });
    const filename = `${SKILL_FOLDER}/${name}`;
    const source = `(${keyword} function (module, exports, require, __filename, __dirname) {${job.modules[name] ?? ''}\n})`;
    return ((0, eval)(source) as ModuleFunction)(
      module,
      module.exports,
      require,
      filename,
      dirname(filename),
    );
  }

  let returned: unknown;
  try {
    await evaluate(job.script, 'async');
    // A script may also be written as a tool is.
    const main = loaded.get(job.script)?.exports.default;
    if (typeof main === 'function')
      returned = await (main as ModuleFunction)({ args: job.args, stdin: job.stdin }, host);
    // Scripts often start an async `main()` without awaiting it. The timer lets it finish.
    await new Promise((done) => setTimeout(done));
  } catch (error) {
    if (!(error instanceof Exit)) throw error;
  }
  if (process.exitCode !== 0)
    throw new Error(`The script ended with the exit code ${process.exitCode}.\n${output}`);
  for (const name of written) await host.files.write(name, files.get(name) ?? '');
  return (
    returned ??
    (output + [...written].map((name) => `[The script wrote ${name}.]\n`).join('') ||
      'The script printed nothing.')
  );
}
