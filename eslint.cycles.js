import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const SOURCE_FILE = /\.(ts|svelte)$/;
/** Nothing imports a test, and a test may use the fixtures of any folder that its floor allows. */
const TEST_FILE = /\.(test|fixture)\.ts$/;
const SVELTE_SCRIPT = /<script[^>]*>([^]*?)<\/script>/g;
/** An import in a component's markup, such as `load={() => import('./Editor.svelte')}`. */
const DYNAMIC_IMPORT = /\bimport\('([^']+)'\)/g;

function readSpecifiers(file, text) {
  const isComponent = file.endsWith('.svelte');
  const scripts = isComponent ? [...text.matchAll(SVELTE_SCRIPT)].map(([, code]) => code) : [text];
  return [
    ...scripts.flatMap((code) => ts.preProcessFile(code).importedFiles.map((one) => one.fileName)),
    ...(isComponent ? [...text.matchAll(DYNAMIC_IMPORT)].map(([, specifier]) => specifier) : []),
  ];
}

/** Every import between the given files, including imports of types and imports on demand. Paths use `/`. */
function listImports(sources) {
  return Object.entries(sources).flatMap(([from, text]) =>
    readSpecifiers(from, text).flatMap((specifier) => {
      if (!specifier.startsWith('.')) return [];
      const base = path.posix.join(path.posix.dirname(from), specifier.replace(/\?.*/, ''));
      const to = [base, `${base}.ts`, `${base}/index.ts`].find((file) => file in sources);
      return to ? [{ from, to, specifier }] : [];
    }),
  );
}

/**
 * The two parts that an import connects, inside the deepest folder that holds both files. A part is
 * a subfolder with everything below it (`ui/state/`), or the folder's own files (`ui/*`).
 */
function connectedFolders({ from, to }) {
  const [a, b] = [from, to].map((file) => file.split('/').slice(0, -1));
  let depth = 0;
  while (depth < a.length && a[depth] === b[depth]) depth++;
  const partOf = (folders) =>
    folders.length > depth
      ? `${folders.slice(0, depth + 1).join('/')}/`
      : [...folders, '*'].join('/');
  return [partOf(a), partOf(b)];
}

/** The shortest path from `start` to `goal`, or nothing. */
function findPath(graph, start, goal) {
  const paths = new Map([[start, [start]]]);
  for (const [node, trail] of paths) {
    if (node === goal) return trail;
    for (const next of graph.get(node) ?? [])
      if (!paths.has(next)) paths.set(next, [...trail, next]);
  }
  return undefined;
}

function findCyclesAmong(imports, endsOf) {
  const edges = imports.map((one) => [one, ...endsOf(one)]).filter(([, from, to]) => from !== to);
  const graph = new Map();
  for (const [, from, to] of edges) graph.set(from, (graph.get(from) ?? new Set()).add(to));
  return edges.flatMap(([one, from, to]) => {
    const wayBack = findPath(graph, to, from);
    return wayBack ? [{ ...one, cycle: [from, ...wayBack].join(' → ') }] : [];
  });
}

/** Every import that is part of a cycle of files or of folders. `sources` holds the text of each file by its path. */
export function findCycles(sources) {
  const imports = listImports(sources);
  return [
    ...findCyclesAmong(imports, ({ from, to }) => [from, to]),
    ...findCyclesAmong(imports, connectedFolders),
  ];
}

const toPosix = (file) => file.split(path.sep).join('/');

function readSources(root) {
  return Object.fromEntries(
    readdirSync(root, { recursive: true })
      .filter((file) => SOURCE_FILE.test(file) && !TEST_FILE.test(file))
      .map((file) => [toPosix(file), readFileSync(path.join(root, file), 'utf8')]),
  );
}

/** A rule that reports the import cycles under `root`. The files are read once, when the first one is linted. */
export function noCycles(root, read = readSources) {
  let cycles;
  return {
    meta: { type: 'problem', messages: { cycle: 'This import is part of a cycle: {{cycle}}' } },
    create(context) {
      cycles ??= findCycles(read(root));
      const file = toPosix(path.relative(root, context.filename));
      const own = cycles.filter(({ from }) => from === file);
      return {
        Literal(node) {
          const found = own.find(({ specifier }) => specifier === node.value);
          if (found) context.report({ node, messageId: 'cycle', data: found });
        },
      };
    },
  };
}
