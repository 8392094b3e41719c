import type { ToolSpec } from '../agent';
import { isJsonObject, valueAt, type JsonObject } from '../formats/json';
import { listParameters } from './parameters';
import { formatAsType, isIdentifier } from './signature';
import type { Tool } from './tool';

/** One entry in the tool editor's list of completions. */
export interface Suggestion {
  label: string;
  /** The type or signature, shown beside the label. */
  detail: string;
  info?: string;
}

/** For each member of `host`, its signature and what it is for. */
const HOST_MEMBERS: Record<string, [detail: string, info: string]> = {
  fetch: ['(url, options?): Response', 'Options: method, headers, body, mode, secrets, timeoutMs'],
  files: ['', "The chat's folder"],
  'files.list': ['(): { name, size }[]', 'Every file'],
  'files.read': ['(name): string', 'A file as text'],
  'files.readBytes': ['(name): Uint8Array', 'A file as bytes'],
  'files.write': ['(name, data)', 'Writes text or bytes'],
  'files.remove': ['(name)', 'Deletes a file'],
  store: ['', 'Values that this tool keeps between calls'],
  'store.keys': ['(): string[]', 'Every key'],
  'store.get': ['(key)', 'The value, or null'],
  'store.set': ['(key, value)', 'Keeps any JSON value'],
  'store.remove': ['(key)', 'Forgets a value'],
  ask: ['(question, choices?): string', 'Asks the user'],
  model: ['(prompt, { system, format }?)', "Asks the chat's model"],
  tables: ['', "The chat's tables"],
  'tables.list': ['()', 'Every table, with its columns'],
  'tables.query': ['(sql)', 'The rows of one SELECT'],
  program: ['({ args, stdin, files }?)', "Runs this tool's WASI program"],
  tools: ['', "The chat's other tools"],
  'tools.call': ['(name, args)', 'Calls a tool by name'],
};

/**
 * Matches `args` or `host`, any members, and the start of one more member, each after a dot or in
 * brackets.
 */
const CHAIN =
  /(?<![\w.])(args|host)((?:\??\.\w+|\[["'][^"']+["']\])*)(\??\.|\[["']|\.get\(["'])(\w*)$/;

/**
 * Suggests what may follow the cursor. `typed` is how many characters of the suggestion are already
 * there.
 */
export function suggest(
  textBeforeCursor: string,
  tool: Tool,
  tools: readonly ToolSpec[],
): { typed: number; suggestions: Suggestion[] } | undefined {
  const [, root, chain = '', opening = '', typed = ''] =
    CHAIN.exec(textBeforeCursor.slice(-200)) ?? [];
  if (!root) return undefined;
  const path = Array.from(
    chain.matchAll(/\.(\w+)|\[["']([^"']+)/g),
    ([, dotted, quoted]) => dotted ?? quoted ?? '',
  );
  const isPython = tool.language === 'python';
  const isDotted = opening.endsWith('.');
  // In Python the arguments are a dict.
  if (root === 'args' && isPython && isDotted) return undefined;
  const all =
    root === 'args'
      ? suggestArguments(tool.parameters, path)
      : suggestHostMembers(path, isPython, tools);
  return {
    typed: typed.length,
    suggestions: all.filter(({ label }) => !isDotted || isIdentifier(label)),
  };
}

function suggestArguments(root: JsonObject, path: string[]): Suggestion[] {
  const schema = valueAt(
    root,
    path.flatMap((key) => ['properties', key]),
  );
  return listParameters(isJsonObject(schema) ? schema : {}).map(({ name, schema: property }) => {
    const description = valueAt(property, ['description']);
    return {
      label: name,
      detail: formatAsType(property),
      info: typeof description === 'string' ? description : undefined,
    };
  });
}

function suggestHostMembers(
  path: string[],
  isPython: boolean,
  tools: readonly ToolSpec[],
): Suggestion[] {
  const parent = path.join('.');
  const members = Object.entries(HOST_MEMBERS).flatMap(([name, [detail, info]]) => {
    const keys = name.split('.');
    const label = keys.pop() ?? '';
    return keys.join('.') === parent
      ? { label: isPython ? label.replace('Bytes', '_bytes') : label, detail, info }
      : [];
  });
  const toolSuggestions = tools.map(({ name, description, parameters }) => ({
    label: name,
    detail: `(${formatAsType(parameters)})`,
    info: description,
  }));
  return parent === 'tools' ? [...toolSuggestions, ...members] : members;
}
