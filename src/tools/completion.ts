import type { ToolSpec } from '../agent';
import { isJsonObject, valueAt, type JsonObject } from '../formats/json';
import { listParameters } from './parameters';
import { formatAsType, isIdentifier } from './signature';
import type { Tool } from './tool';

export interface Suggestion {
  label: string;
  /** Its type or signature. */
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
  program: ['({ args, stdin, files }?)', "Runs this tool's WASI program"],
  tools: ['', "The chat's other tools"],
  'tools.call': ['(name, args)', 'Calls a tool by name'],
};

/** `args` or `host`, any members, and the start of one more, each after a dot or in brackets. */
const CHAIN =
  /(?<![\w.])(args|host)((?:\??\.\w+|\[["'][^"']+["']\])*)(\??\.|\[["']|\.get\(["'])(\w*)$/;

/** What may follow the text before the cursor, and how much of it has been typed. */
export function suggest(
  before: string,
  tool: Tool,
  tools: readonly ToolSpec[],
): { typed: number; suggestions: Suggestion[] } | undefined {
  const [, root, chain = '', opening = '', typed = ''] = CHAIN.exec(before.slice(-200)) ?? [];
  if (!root) return undefined;
  const path = Array.from(
    chain.matchAll(/\.(\w+)|\[["']([^"']+)/g),
    ([, dotted, quoted]) => dotted ?? quoted ?? '',
  );
  const [isPython, isDotted] = [tool.language === 'python', opening.endsWith('.')];
  // In Python the arguments are a dict.
  if (root === 'args' && isPython && isDotted) return undefined;
  const all = root === 'args' ? fieldsOf(tool.parameters, path) : membersOf(path, isPython, tools);
  return {
    typed: typed.length,
    suggestions: all.filter(({ label }) => !isDotted || isIdentifier(label)),
  };
}

function fieldsOf(root: JsonObject, path: string[]): Suggestion[] {
  const schema = valueAt(
    root,
    path.flatMap((key) => ['properties', key]),
  );
  return listParameters(isJsonObject(schema) ? schema : {}).map(({ name, schema: own }) => {
    const about = valueAt(own, ['description']);
    return {
      label: name,
      detail: formatAsType(own),
      info: typeof about === 'string' ? about : undefined,
    };
  });
}

function membersOf(path: string[], isPython: boolean, tools: readonly ToolSpec[]): Suggestion[] {
  const parent = path.join('.');
  const members = Object.entries(HOST_MEMBERS).flatMap(([name, [detail, info]]) => {
    const keys = name.split('.');
    const label = keys.pop() ?? '';
    return keys.join('.') === parent
      ? { label: isPython ? label.replace('Bytes', '_bytes') : label, detail, info }
      : [];
  });
  const callees = tools.map(({ name, description, parameters }) => ({
    label: name,
    detail: `(${formatAsType(parameters)})`,
    info: description,
  }));
  return parent === 'tools' ? [...callees, ...members] : members;
}
