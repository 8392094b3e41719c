/** Reads a project: a folder with tools as source files or with skills, and with policies and agents beside them. */
import { DEFINITION_KINDS } from '../../agent';
import { isJsonObject, type Json } from '../../formats/json';
import type { Result } from '../../formats/result';
import { decodeText } from '../../formats/text-encoding';
import { readYamlAs } from '../../formats/yaml';
import { readPolicy } from '../../policy/read';
import { readAgent, readScenario } from '../../scenarios/read';
import type { Tool } from '../../tools/tool';
import { resolveSibling, SKILL_FILE, type Archive } from '../files/archive';
import { EMPTY_BUNDLE, type Bundle } from '../paddock/bundle';
import { readSkill } from './skill-file';
import { hasToolHeader, isToolFile, listImports, readToolFile } from './tool-file';

export interface ProjectOptions {
  /** Is told of each tool that imports something, with the path of its file inside the project. Without this, such a tool is refused. */
  onImports?: (tool: Tool, path: string) => void;
}

/** Reads a file in any of the formats that can be imported by itself. */
type ReadOtherFile = (text: string, name: string) => Result<Bundle>;

const NEEDS_BUNDLING =
  'It imports other files, which only the paddock command can bundle. Run paddock serve --with FOLDER.';

/** The files of other programs that a repository has at its top. */
const OTHER_PROGRAMS =
  /^(\.|package(-lock)?\.json|[jt]sconfig|deno\.|pnpm-|biome\.|(docker-)?compose\.|mcp\.json)/;

/** Reads a lone `SKILL.md` or a lone tool. Returns nothing for any other file. */
export function readSourceFile(name: string, text: string): Result<Bundle> | undefined {
  if (!SKILL_FILE.test(name) && !isToolFile(name, text)) return undefined;
  return readProject(new Map([[name, new TextEncoder().encode(text)]]), () => ({
    ok: true,
    value: EMPTY_BUNDLE,
  }));
}

/** A project is accepted or refused whole, because its tools must not run without one of its policies. */
export function readProject(
  archive: Archive,
  readOther: ReadOtherFile,
  { onImports }: ProjectOptions = {},
): Result<Bundle> | undefined {
  // A file that someone uploaded to a ChatGPT conversation is an attachment, whatever it holds.
  if ([...archive.keys()].some((path) => /(^|\/)conversations(-\d+)?\.json$/.test(path)))
    return undefined;
  const [topFolder, files] = withoutTopFolder(archive);
  const skillFolders = listSkillFolders(files);
  const texts = new Map<string, Result<string>>();
  for (const [path, bytes] of files) {
    const isInSkill = skillFolders.some((folder) => path.startsWith(folder));
    if (!isInSkill && /^((tools|policies|agents|scenarios)\/)?[^/]+$/.test(path))
      texts.set(path, decodeText(bytes));
  }
  const toolPaths = listToolPaths(texts);
  if (skillFolders.length + toolPaths.length === 0) return undefined;

  const bundle: Bundle = {
    ...EMPTY_BUNDLE,
    tools: [],
    policies: [],
    agents: [],
    scenarios: [],
    notes: [],
  };
  function add(path: string, read: Result<Partial<Bundle>>): string | undefined {
    if (!read.ok) return `${path}: ${read.message}`;
    for (const kind of [...DEFINITION_KINDS, 'conversations' as const])
      Object.assign(bundle, { [kind]: [...bundle[kind], ...(read.value[kind] ?? [])] });
    bundle.notes?.push(...(read.value.notes ?? []).map((note) => `${path}: ${note}`));
    return undefined;
  }

  function readFile(path: string, text: Result<string>): Result<Partial<Bundle>> {
    const isSettings = /\.(json|ya?ml)$/i.test(path) && !OTHER_PROGRAMS.test(path);
    if (!toolPaths.includes(path) && !isSettings) return { ok: true, value: {} };
    if (!text.ok) return text;
    if (isSettings) return readDefinition(path, text.value, readOther);
    const tool = readToolFile(path, text.value);
    if (!tool.ok) return tool;
    if (tool.value.language !== 'python' && listImports(tool.value.source).length > 0) {
      if (!onImports) return { ok: false, message: NEEDS_BUNDLING };
      onImports(tool.value, path);
    }
    return { ok: true, value: { tools: [tool.value] } };
  }

  const errors = [
    ...[...texts].map(([path, text]) => add(path, readFile(path, text))),
    ...skillFolders.map((folder) =>
      add(`${folder}SKILL.md`, readSkillFolder(files, folder, topFolder)),
    ),
  ].filter((error) => error !== undefined);
  return errors.length > 0
    ? { ok: false, message: errors.slice(0, 5).join('\n') }
    : { ok: true, value: bundle };
}

/** A picked folder has its own name in front of every path, and a ZIP often has. */
function withoutTopFolder(archive: Archive): [name: string, files: Archive] {
  const paths = [...archive.keys()];
  const [top = ''] = /^[^/]+\//.exec(paths[0] ?? '') ?? [];
  if (!paths.every((path) => path.startsWith(top))) return ['', archive];
  return [
    top.slice(0, -1),
    new Map([...archive].map(([path, bytes]) => [path.slice(top.length), bytes])),
  ];
}

/** Each ends with a slash, or is empty for a skill at the top. A `SKILL.md` inside another skill is one of that skill's files. */
function listSkillFolders(files: Archive): string[] {
  const folders = [...files.keys()]
    .filter((path) => SKILL_FILE.test(path))
    .map((path) => path.replace(/[^/]*$/, ''));
  return folders.filter(
    (folder) => !folders.some((other) => other !== folder && folder.startsWith(other)),
  );
}

/** A file that a tool imports is that tool's neighbour, unless its comment says that it is a tool too. */
function listToolPaths(texts: ReadonlyMap<string, Result<string>>): string[] {
  const sources = [...texts].flatMap(([path, text]) =>
    text.ok && /^(tools\/)?[^/]+$/.test(path) ? { path, text: text.value } : [],
  );
  const candidates = sources.filter(({ path, text }) => isToolFile(path, text));
  const stem = (path: string): string => path.replace(/\.m?[jt]s$/, '');
  const imported = candidates.flatMap(({ path, text }) =>
    listImports(text).flatMap((specifier) =>
      specifier.startsWith('.') ? stem(resolveSibling(path, specifier)) : [],
    ),
  );
  return candidates
    .filter(({ path, text }) => hasToolHeader(path, text) || !imported.includes(stem(path)))
    .map(({ path }) => path);
}

function readSkillFolder(
  files: Archive,
  folder: string,
  topFolder: string,
): Result<Partial<Bundle>> {
  const inside = [...files].flatMap(([path, bytes]) =>
    path.startsWith(folder) ? [[path.slice(folder.length), bytes] as const] : [],
  );
  const isMain = (path: string): boolean => /^SKILL\.md$/i.test(path);
  const text = decodeText(inside.find(([path]) => isMain(path))?.[1] ?? new Uint8Array());
  if (!text.ok) return text;
  // A hidden file, such as .env, may hold a secret, and a skill goes into exports.
  const others = new Map(inside.filter(([path]) => !isMain(path) && !/(^|\/)\./.test(path)));
  const read = readSkill(text.value, folder.split('/').at(-2) ?? topFolder, others);
  return read.ok
    ? { ok: true, value: { tools: [read.value.skill], notes: read.value.notes } }
    : read;
}

/** A file in `policies/`, `agents/` or `scenarios/` is of that kind. Any other is recognised by its content. */
function readDefinition(
  path: string,
  text: string,
  readOther: ReadOtherFile,
): Result<Partial<Bundle>> {
  const [folder] = path.split('/');
  const readAs = <T>(
    kind: keyof Bundle,
    read: (json: Json) => Result<T>,
  ): Result<Partial<Bundle>> => {
    const one = readYamlAs(text, read);
    return one.ok ? { ok: true, value: { [kind]: [one.value] } } : one;
  };
  if (folder === 'agents') return readAs(folder, readAgent);
  if (folder === 'scenarios') return readAs(folder, readScenario);
  const other = readOther(text, path.replace(/.*\//, ''));
  if (folder === 'policies') {
    const own = readAs(folder, readPolicy);
    return own.ok || !other.ok ? own : other;
  }
  return other.ok || mayBeDefinition(text) ? other : { ok: true, value: {} };
}

/** Data and datasets may stand beside the tools. A file that looks like a definition with a mistake must not be passed over. */
function mayBeDefinition(text: string): boolean {
  const json = readYamlAs(text, (value) => ({ ok: true, value }));
  const keys = ['format', 'condition', 'action', 'applies_to', 'policies', 'prompt', 'handoffs'];
  if (!json.ok) return keys.some((key) => new RegExp(`\\b${key}"?:`).test(text));
  const record = Array.isArray(json.value) ? json.value[0] : json.value;
  return isJsonObject(record) && keys.some((key) => key in record);
}
