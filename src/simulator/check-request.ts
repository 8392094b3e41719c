import { errorResponse } from './responses';
import type { ChatRequest } from './script';

type Fields = Record<string, unknown>;

const THINK_VALUES = [undefined, null, true, false, 'low', 'medium', 'high', 'max'];
const OPTION_TYPES: Record<string, string[]> = {
  float32: [
    'temperature',
    'top_p',
    'min_p',
    'typical_p',
    'repeat_penalty',
    'presence_penalty',
    'frequency_penalty',
  ],
  integer: ['top_k', 'seed', 'repeat_last_n', 'num_keep', 'num_predict', 'num_ctx'],
  array: ['stop'],
};

const kindOf = (value: unknown): string =>
  Array.isArray(value) ? 'array' : typeof value === 'boolean' ? 'bool' : typeof value;

/** Go's JSON decoder refuses a known field of the wrong type, and takes `null` for any. */
function mistyped(value: unknown, kind: string, field: string, goType = kind): string[] {
  return value === undefined || value === null || kindOf(value) === kind
    ? []
    : [`json: cannot unmarshal ${kindOf(value)} into Go struct field ${field} of type ${goType}`];
}

const itemsOf = (value: unknown): Fields[] =>
  typeof value === 'object' && value !== null
    ? (Object.values(value) as (Fields | null)[]).map((item) => item ?? {})
    : [];

function listFaults(list: unknown, field: string, goType: string): string[] {
  return [
    ...mistyped(list, 'array', field, `[]${goType}`),
    ...itemsOf(list).flatMap((item) => mistyped(item, 'object', field, goType)),
  ];
}

function schemaFaults(schema: Fields, field: string): string[] {
  const children = [...itemsOf(schema.properties), ...itemsOf(schema.anyOf)];
  return [
    ...mistyped(schema, 'object', field, 'api.ToolProperty'),
    ...mistyped(schema.properties, 'object', `${field}.properties`),
    ...mistyped(schema.required, 'array', `${field}.required`, '[]string'),
    ...mistyped(schema.enum, 'array', `${field}.enum`, '[]interface {}'),
    ...mistyped(schema.description, 'string', `${field}.description`),
    ...children.flatMap((child) => schemaFaults(child, `${field}.properties`)),
  ];
}

function toolFaults(tool: Fields): string[] {
  const parameters = ((tool.function as Fields | undefined)?.parameters ?? {}) as Fields;
  const field = 'ToolFunctionParameters.tools.function.parameters';
  return [
    ...mistyped(tool.function, 'object', 'Tool.tools.function', 'api.ToolFunction'),
    ...mistyped(
      (tool.function as Fields | undefined)?.name,
      'string',
      'ToolFunction.tools.function.name',
    ),
    ...mistyped(parameters.type, 'string', `${field}.type`),
    ...schemaFaults(parameters, field),
  ];
}

function messageFaults({ role, content, images, tool_calls }: Fields): string[] {
  const textArguments = itemsOf(tool_calls).some(
    (call) => typeof (call.function as Fields | undefined)?.arguments === 'string',
  );
  const badByte = (Array.isArray(images) ? images : [])
    .map((image) => (typeof image === 'string' ? image.search(/[^\w+/=]/) : 0))
    .find((at) => at >= 0);
  return [
    ...mistyped(role, 'string', 'ChatRequest.messages.role'),
    ...listFaults(tool_calls, 'ChatRequest.messages.tool_calls', 'api.ToolCall'),
    ...mistyped(content, 'string', 'ChatRequest.messages.content'),
    ...(textArguments ? ["Value looks like object, but can't find closing '}' symbol"] : []),
    ...(badByte === undefined ? [] : [`illegal base64 data at input byte ${badByte}`]),
  ];
}

const withoutNulls = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null));

function named(holder: Fields): Fields {
  const given = (holder.function ?? {}) as Fields;
  return { ...holder, function: { ...given, name: given.name ?? '' } };
}

/** As in Go, null is the same as absent, and what a script relies on is empty if it is absent. */
function decoded({ messages, tools, ...rest }: Fields): ChatRequest {
  const said = itemsOf(messages).map(({ role, tool_calls, ...message }) => ({
    role: role ?? '',
    ...withoutNulls(message),
    ...(!!tool_calls && { tool_calls: itemsOf(tool_calls).map(named) }),
  }));
  return {
    ...withoutNulls(rest),
    ...(!!messages && { messages: said }),
    ...(!!tools && { tools: itemsOf(tools).map(named) }),
  } as unknown as ChatRequest;
}

/** The request, or the answer that Ollama gives to one that it cannot decode. */
export function checkRequest(body: Fields): ChatRequest | Response {
  const { model, messages, tools, think, keep_alive, options, stream } = body;
  const unitless = typeof keep_alive === 'string' && /^-?[1-9]\d*$/.test(keep_alive);
  const [fault] = [
    ...mistyped(model, 'string', 'ChatRequest.model'),
    ...mistyped(stream, 'bool', 'ChatRequest.stream'),
    ...listFaults(messages, 'ChatRequest.messages', 'api.Message'),
    ...listFaults(tools, 'ChatRequest.tools', 'api.Tool'),
    ...itemsOf(messages).flatMap(messageFaults),
    ...itemsOf(tools).flatMap(toolFaults),
    ...(THINK_VALUES.some((value) => value === think)
      ? []
      : [`invalid think value: ${JSON.stringify(think)}`]),
    ...(unitless ? [`time: missing unit in duration "${keep_alive}"`] : []),
    ...(model ? [] : ['model is required']),
  ];
  if (fault) return errorResponse(400, fault);

  for (const [type, keys] of Object.entries(OPTION_TYPES)) {
    const kind = type === 'array' ? type : 'number';
    const key = keys.find(
      (key) => mistyped((options as Fields | undefined)?.[key], kind, key).length > 0,
    );
    if (key) return errorResponse(500, `option "${key}" must be of type ${type}`);
  }
  return decoded(body);
}
