import { isJsonObject, type Json } from '../formats/json';
import { readJson } from '../formats/read-json';
import type { Result } from '../formats/result';
import { formatAsType } from './signature';
import { TOOL_NAME, type Tool } from './tool';

/**
 * Creates stub tools from definitions as OpenAI, Ollama, Anthropic or MCP write them. The text may
 * hold one definition, a list, or a request with `tools`.
 */
export function readPastedTools(text: string): Result<Tool[]> {
  const read = readJson(text, 'The text');
  if (!read.ok) return read;
  const { value } = read;
  const items = [isJsonObject(value) ? (value.tools ?? value.functions ?? value) : value].flat();
  const tools = items.map(readDefinition);
  const error =
    tools.length === 0 ? 'The list is empty.' : tools.find((tool) => typeof tool === 'string');
  return error
    ? { ok: false, message: error }
    : { ok: true, value: tools.filter((tool) => typeof tool !== 'string') };
}

/** Gives the tool, or a message that says what is wrong with its definition. */
function readDefinition(item: Json): Tool | string {
  const definition = isJsonObject(item) ? (item.function ?? item) : item;
  if (!isJsonObject(definition) || typeof definition.name !== 'string')
    return 'A definition needs a name, as in {"type": "function", "function": {"name": "add", "parameters": {…}}}.';
  const { name, description } = definition;
  const parameters = definition.parameters ??
    definition.input_schema ??
    definition.inputSchema ?? { type: 'object' };
  if (!TOOL_NAME.test(name))
    return `${JSON.stringify(name)} cannot be a tool's name. Use up to 64 letters, digits, _, - and dots.`;
  if (!isJsonObject(parameters))
    return `The parameters of ${name} must be a JSON Schema, in { and }.`;
  const source = `type Args = ${formatAsType({ type: 'object', ...parameters })};

export default async function (args: Args, host) {
  throw new Error('${name} is not written yet.');
}
`;
  return {
    name,
    description: typeof description === 'string' ? description : '',
    parameters,
    source,
  };
}
