import { isJsonObject, parseJson, type Json } from '../../formats/json';
import type { ToolCallRequest } from '../conversation/call';

/** What models put between and around the calls that they write: fences, tags and commas. */
const WRAPPING =
  /(?:[\s,;]+|```(?:json|xml|tool_call|tool_code)?|<\/?(?:tool_call|function_call|tools)>|\[TOOL_CALLS\]|<\|(?:python_tag|tool_call)\|>)*/iy;
const XML_CALL = /<function=([^\s<>]+)>(.*?)<\/function>/sy;
const XML_ARGUMENT = /\s*<parameter=([^\s<>]+)>\n?(.*?)\n?<\/parameter>\s*/gsy;

/** Calls found in a text. An entry is `undefined` if that part is not a valid call. */
interface ParsedCalls {
  calls: (ToolCallRequest | undefined)[];
  /** The position just after the calls. */
  end: number;
}

/**
 * The calls in a reply that is nothing but calls to offered tools, or `undefined` for any other
 * reply. Prose beside a call means that the model may be explaining the call rather than making it.
 */
export function readWrittenCalls(
  text: string,
  offered: readonly string[],
): ToolCallRequest[] | undefined {
  const calls: ToolCallRequest[] = [];
  for (let at = skipWrapping(text, 0); at < text.length;) {
    const parsed = readXml(text, at) ?? readJson(text, at);
    if (!parsed?.calls.length) return undefined;
    for (const call of parsed.calls) {
      if (!call || !offered.includes(call.name)) return undefined;
      calls.push(call);
    }
    at = skipWrapping(text, parsed.end);
  }
  return calls.length > 0 ? calls : undefined;
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  return Object.assign(new RegExp(pattern), { lastIndex: at }).exec(text);
}

function skipWrapping(text: string, at: number): number {
  return at + (matchAt(WRAPPING, text, at)?.[0].length ?? 0);
}

/** Reads `<function=name>` around `<parameter=key>` elements, or around one JSON object. */
function readXml(text: string, at: number): ParsedCalls | undefined {
  const [whole, name, body = ''] = matchAt(XML_CALL, text, at) ?? [];
  if (!whole || !name) return undefined;
  const pairs = [...body.matchAll(XML_ARGUMENT)];
  const onlyPairs = pairs.map(([pair]) => pair).join('') === body || !body.trim();
  const values = onlyPairs
    ? Object.fromEntries(pairs.map(([, key = '', value = '']) => [key, value]))
    : body;
  return { calls: [asCall({ name, arguments: values })], end: at + whole.length };
}

/** Reads one JSON call, a list of calls, or `{"tool_calls": [...]}`. */
function readJson(text: string, at: number): ParsedCalls | undefined {
  const end = endOfBrackets(text, at);
  const value = end && parseJson(text.slice(at, end));
  if (!end || value === undefined) return undefined;
  const list = isJsonObject(value) && hasOnlyKeys(value, ['tool_calls']) ? value.tool_calls : value;
  return { calls: (Array.isArray(list) ? list : [value]).map(asCall), end };
}

/** The position just after the JSON object or array that begins at `start`. */
function endOfBrackets(text: string, start: number): number | undefined {
  if (text[start] !== '{' && text[start] !== '[') return undefined;
  let depth = 0;
  let inString = false;
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (inString && character === '\\') at++;
    else if (character === '"') inString = !inString;
    else if (inString) continue;
    else if (character === '{' || character === '[') depth++;
    else if ((character === '}' || character === ']') && --depth === 0) return at + 1;
  }
  return undefined;
}

function asCall(value: Json): ToolCallRequest | undefined {
  if (!isJsonObject(value)) return undefined;
  if (isJsonObject(value.function) && hasOnlyKeys(value, ['function', 'type', 'id'])) {
    return asCall(value.function);
  }
  // Any other key, such as `description`, marks a definition or data rather than a call.
  const known = ['name', 'arguments', 'parameters', 'args', 'type', 'id'];
  if (typeof value.name !== 'string' || !hasOnlyKeys(value, known)) return undefined;
  const given = value.arguments ?? value.parameters ?? value.args ?? {};
  const values = typeof given === 'string' ? parseJson(given) : given;
  return isJsonObject(values) ? { name: value.name, arguments: values } : undefined;
}

function hasOnlyKeys(value: object, known: readonly string[]): boolean {
  return Object.keys(value).every((key) => known.includes(key));
}
