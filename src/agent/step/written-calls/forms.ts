import { isJsonObject, parseJson, type Json } from '../../../formats/json';
import type { ToolCallRequest } from '../../conversation/call';
import { LiteralParser } from './literals';

/** Calls found in a text. An entry is `undefined` if that part is not a valid call. */
interface ParsedCalls {
  calls: (ToolCallRequest | undefined)[];
  /** The position just after the calls. */
  end: number;
}

type ReadCalls = (text: string, position: number) => ParsedCalls | undefined;

export function matchAt(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
  return Object.assign(new RegExp(pattern), { lastIndex: position }).exec(text);
}

/** Headers that name a tool and are followed by its arguments as a JSON object. */
const JSON_HEADERS = [
  // Mistral: name[ARGS]{…}, sometimes with an id.
  /([\w.-]+)(?:\[CALL_ID\]\w+)?\[ARGS\]\s*/y,
  // Mistral, when the server has dropped the special token: [TOOL_CALLS]name{…}
  /(?<=\[TOOL_CALLS\])([\w.-]+)(?=\{)/y,
  // DeepSeek V3 and R1, and then V3.1.
  /function<｜tool▁sep｜>([\w.-]+)\s*```(?:json)?\s*/y,
  /([\w.-]+)<｜tool▁sep｜>\s*/y,
  // gpt-oss names the tool in the channel, or in the role before it.
  /(?:<\|start\|>assistant)?(?:<\|channel\|>\w+)? to=([\w.-]+)(?:<\|channel\|>\w+)?(?: ?(?:<\|constrain\|>)? ?\w+)?\s*<\|message\|>\s*/y,
  // GLM-4 0414 writes the name on a line of its own.
  /([\w.-]+)\n(?=\{)/y,
];

const readHeaderAndJson: ReadCalls = (text, position) => {
  for (const header of JSON_HEADERS) {
    const [matched, name] = matchAt(header, text, position) ?? [];
    const json = matched && readJsonValue(text, position + matched.length);
    if (name && json) return { calls: [toCall({ name, arguments: json.value })], end: json.end };
  }
  return undefined;
};

/** Reads a call whose body is one element for each argument, or else one JSON object. */
function createXmlReader(call: RegExp, argument: RegExp): ReadCalls {
  return (text, position) => {
    const [whole, name, body = ''] = matchAt(call, text, position) ?? [];
    if (!whole || !name) return undefined;
    const pairs = [...body.matchAll(argument)];
    const hasOnlyPairs = pairs.map(([pair]) => pair).join('') === body || !body.trim();
    const values = hasOnlyPairs
      ? Object.fromEntries(pairs.map(([, key = '', value = '']) => [key, value]))
      : body;
    return { calls: [toCall({ name, arguments: values })], end: position + whole.length };
  };
}

/** Qwen3-Coder, and Llama 3.1 with a JSON body. */
const readFunctionElement = createXmlReader(
  /<function=([^\s<>]+)>(.*?)<\/function>/sy,
  /\s*<parameter=([^\s<>]+)>\n?(.*?)\n?<\/parameter>\s*/gsy,
);

/** GLM 4.5 and later. */
const readKeyValueElements = createXmlReader(
  /(?<=<tool_call>\s*)([\w.-]+)(\s*(?:<arg_key>.*?)?)(?=<\/tool_call>)/sy,
  /\s*<arg_key>([^<>]+)<\/arg_key>\s*<arg_value>(.*?)<\/arg_value>\s*/gsy,
);

/** Qwen, Llama, Mistral and OpenAI's own shape: one JSON call, a list of calls, or `{"tool_calls": […]}`. */
const readJsonCalls: ReadCalls = (text, position) => {
  const json = readJsonValue(text, position);
  if (!json) return undefined;
  const { value, end } = json;
  const list = isJsonObject(value) && hasOnlyKeys(value, ['tool_calls']) ? value.tool_calls : value;
  return { calls: (Array.isArray(list) ? list : [value]).map(toCall), end };
};

/** FunctionGemma and Gemma 4: `call:name{key:<escape>text<escape>}`. */
const readGemmaCall: ReadCalls = (text, position) => {
  const [header, name] = matchAt(/call:([\w.-]+)(?=\{)/y, text, position) ?? [];
  if (!header || !name) return undefined;
  const parser = new LiteralParser(text, position + header.length);
  const value = parser.readValue();
  return value === undefined
    ? undefined
    : { calls: [toCall({ name, arguments: value })], end: parser.position };
};

/** Gemma 3, Llama 3.2 and 4, and LFM: `name(key=value)`, alone or in a list. */
const readPythonCalls: ReadCalls = (text, position) => {
  const parser = new LiteralParser(text, position);
  const calls = parser.readCalls();
  return calls && { calls, end: parser.position };
};

/** One reader for each way of writing calls. The first that matches is used. */
export const CALL_READERS: { read: ReadCalls; isPython?: true }[] = [
  { read: readFunctionElement },
  { read: readKeyValueElements },
  { read: readHeaderAndJson },
  { read: readJsonCalls },
  { read: readGemmaCall },
  { read: readPythonCalls, isPython: true },
];

function readJsonValue(text: string, start: number): { value: Json; end: number } | undefined {
  const end = endOfBrackets(text, start);
  const value = end === undefined ? undefined : parseJson(text.slice(start, end));
  return end === undefined || value === undefined ? undefined : { value, end };
}

/** The position just after the JSON object or array that begins at `start`. */
function endOfBrackets(text: string, start: number): number | undefined {
  if (text[start] !== '{' && text[start] !== '[') return undefined;
  let depth = 0;
  let inString = false;
  for (let index = start; index < text.length; index++) {
    const character = text[index];
    if (inString && character === '\\') index++;
    else if (character === '"') inString = !inString;
    else if (inString) continue;
    else if (character === '{' || character === '[') depth++;
    else if ((character === '}' || character === ']') && --depth === 0) return index + 1;
  }
  return undefined;
}

function toCall(value: Json): ToolCallRequest | undefined {
  if (!isJsonObject(value)) return undefined;
  if (isJsonObject(value.function) && hasOnlyKeys(value, ['function', 'type', 'id']))
    return toCall(value.function);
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
