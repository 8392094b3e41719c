/** Reads and writes a tool as a source file. A comment at the top holds the rest of its definition, in YAML. */
import { isJsonObject } from '../../formats/json';
import type { Result } from '../../formats/result';
import { checkAgainstSchema } from '../../formats/schema-check';
import { readYaml, stringifyAs } from '../../formats/yaml';
import { toToolName, type Tool } from '../../tools/tool';
import { TOOL_SCHEMA } from '../paddock/schema';

const SOURCE_FILE = /\.(m?[jt]s|py)$/;
/** Declarations, tests, settings, and names that begin with `_`. */
const NOT_A_TOOL = /(^|\/)(_|test_)[^/]*$|\.(d|test|spec|config)\.\w+$/;

const LANGUAGES = {
  python: { mark: '#', entry: /^(async +)?def +main *\( *_?args\b/m },
  javascript: { mark: '//', entry: /^\s*export\s+default\s+(async\b|function\b|\(|\w+\s*=>)/m },
};

const languageOf = (path: string): (typeof LANGUAGES)['python'] =>
  LANGUAGES[path.endsWith('.py') ? 'python' : 'javascript'];

/** The comment that `writeToolFile` writes: lines of YAML between two lines of `---`. */
function findHeader(path: string, text: string): RegExpExecArray | null {
  const { mark } = languageOf(path);
  return new RegExp(
    String.raw`^${mark} ?---[ \t]*\r?\n((?:${mark}.*\r?\n)*?)${mark} ?---[ \t]*(?:\r?\n){0,2}`,
  ).exec(text);
}

/** A file is a tool if it has the comment, or else if it has a tool's entry point. */
export function isToolFile(path: string, text: string): boolean {
  if (!SOURCE_FILE.test(path)) return false;
  return !!findHeader(path, text) || (!NOT_A_TOOL.test(path) && languageOf(path).entry.test(text));
}

export function hasToolHeader(path: string, text: string): boolean {
  return !!findHeader(path, text);
}

export function readToolFile(path: string, text: string): Result<Tool> {
  const [whole = '', commented = ''] = findHeader(path, text) ?? [];
  const header = readYaml(commented.replace(/^(\/\/|#) ?/gm, '').trim() || '{}');
  if (!header.ok)
    return {
      ok: false,
      message: `The comment at the top is not valid YAML${header.line ? `, on line ${header.line + 1}` : ''}: ${header.message}`,
    };
  if (!isJsonObject(header.value))
    return {
      ok: false,
      message: 'The comment at the top must have fields, such as description and parameters.',
    };
  const tool = {
    name: toToolName(path.replace(/.*\//, '').replace(SOURCE_FILE, '')),
    description: '',
    parameters: { type: 'object' },
    ...(path.endsWith('.py') && { language: 'python' }),
    ...header.value,
    source: text.slice(whole.length),
  };
  return checkAgainstSchema<Tool>(TOOL_SCHEMA, tool, 'The tool');
}

/** The modules that a JavaScript or TypeScript source imports when it runs. Imports of types do not count. */
export function listImports(source: string): string[] {
  const statement =
    /^[ \t]*(?:import|export)\s+(?!type\s)(?:[\w$\s,*{}]*?\sfrom\s*)?['"]([^'"\n]+)['"]|\b(?:import|require)\(\s*['"]([^'"\n]+)['"]\s*\)(?!\.[A-Z])/gm;
  return Array.from(
    source.matchAll(statement),
    ([, fromStatement, fromCall]) => fromStatement ?? fromCall ?? '',
  );
}

export function writeToolFile({
  name,
  source,
  language,
  ...header
}: Tool): [name: string, text: string] {
  const path = `${name}.${language === 'python' ? 'py' : 'ts'}`;
  const yaml = stringifyAs('YAML', {
    ...header,
    ...(language && language !== 'python' && { language }),
  });
  const lines = ['---', ...yaml.trimEnd().split('\n'), '---'];
  const comment = lines.map((line) => `${languageOf(path).mark} ${line}`.trimEnd()).join('\n');
  return [path, `${comment}\n\n${source}`];
}
