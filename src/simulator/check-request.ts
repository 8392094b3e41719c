// Refuses malformed requests as Ollama does, with the same messages. Each `check` function gives a
// list of errors.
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

const readJsonKind = (value: unknown): string =>
  Array.isArray(value) ? 'array' : typeof value === 'boolean' ? 'bool' : typeof value;

/** Go's JSON decoder refuses a known field of the wrong type, and takes `null` for any. */
function checkType(value: unknown, kind: string, field: string, goType = kind): string[] {
  return value === undefined || value === null || readJsonKind(value) === kind
    ? []
    : [
        `json: cannot unmarshal ${readJsonKind(value)} into Go struct field ${field} of type ${goType}`,
      ];
}

const listItems = (value: unknown): Fields[] =>
  typeof value === 'object' && value !== null
    ? (Object.values(value) as (Fields | null)[]).map((item) => item ?? {})
    : [];

function checkList(list: unknown, field: string, goType: string): string[] {
  return [
    ...checkType(list, 'array', field, `[]${goType}`),
    ...listItems(list).flatMap((item) => checkType(item, 'object', field, goType)),
  ];
}

function checkSchema(schema: Fields, field: string): string[] {
  const children = [...listItems(schema.properties), ...listItems(schema.anyOf)];
  return [
    ...checkType(schema, 'object', field, 'api.ToolProperty'),
    ...checkType(schema.properties, 'object', `${field}.properties`),
    ...checkType(schema.required, 'array', `${field}.required`, '[]string'),
    ...checkType(schema.enum, 'array', `${field}.enum`, '[]interface {}'),
    ...checkType(schema.description, 'string', `${field}.description`),
    ...children.flatMap((child) => checkSchema(child, `${field}.properties`)),
  ];
}

function checkTool(tool: Fields): string[] {
  const parameters = ((tool.function as Fields | undefined)?.parameters ?? {}) as Fields;
  const field = 'ToolFunctionParameters.tools.function.parameters';
  return [
    ...checkType(tool.function, 'object', 'Tool.tools.function', 'api.ToolFunction'),
    ...checkType(
      (tool.function as Fields | undefined)?.name,
      'string',
      'ToolFunction.tools.function.name',
    ),
    ...checkType(parameters.type, 'string', `${field}.type`),
    ...checkSchema(parameters, field),
  ];
}

function checkMessage({ role, content, images, tool_calls }: Fields): string[] {
  const textArguments = listItems(tool_calls).some(
    (call) => typeof (call.function as Fields | undefined)?.arguments === 'string',
  );
  const badByte = (Array.isArray(images) ? images : [])
    .map((image) => (typeof image === 'string' ? image.search(/[^\w+/=]/) : 0))
    .find((index) => index >= 0);
  return [
    ...checkType(role, 'string', 'ChatRequest.messages.role'),
    ...checkList(tool_calls, 'ChatRequest.messages.tool_calls', 'api.ToolCall'),
    ...checkType(content, 'string', 'ChatRequest.messages.content'),
    ...(textArguments ? ["Value looks like object, but can't find closing '}' symbol"] : []),
    ...(badByte === undefined ? [] : [`illegal base64 data at input byte ${badByte}`]),
  ];
}

const withoutNulls = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null));

function withFunctionName(holder: Fields): Fields {
  const given = (holder.function ?? {}) as Fields;
  return { ...holder, function: { ...given, name: given.name ?? '' } };
}

/**
 * Decodes a request as Go does: null counts as absent, and an absent role or function name becomes
 * an empty string.
 */
function decodeRequest({ messages, tools, ...rest }: Fields): ChatRequest {
  const decodedMessages = listItems(messages).map(({ role, tool_calls, ...message }) => ({
    role: role ?? '',
    ...withoutNulls(message),
    ...(!!tool_calls && { tool_calls: listItems(tool_calls).map(withFunctionName) }),
  }));
  return {
    ...withoutNulls(rest),
    ...(!!messages && { messages: decodedMessages }),
    ...(!!tools && { tools: listItems(tools).map(withFunctionName) }),
  } as unknown as ChatRequest;
}

/** Gives the decoded request, or the error response that Ollama would send. */
export function checkRequest(body: Fields): ChatRequest | Response {
  const { model, messages, tools, think, keep_alive, options, stream } = body;
  const lacksUnit = typeof keep_alive === 'string' && /^-?[1-9]\d*$/.test(keep_alive);
  const [error] = [
    ...checkType(model, 'string', 'ChatRequest.model'),
    ...checkType(stream, 'bool', 'ChatRequest.stream'),
    ...checkList(messages, 'ChatRequest.messages', 'api.Message'),
    ...checkList(tools, 'ChatRequest.tools', 'api.Tool'),
    ...listItems(messages).flatMap(checkMessage),
    ...listItems(tools).flatMap(checkTool),
    ...(THINK_VALUES.some((value) => value === think)
      ? []
      : [`invalid think value: ${JSON.stringify(think)}`]),
    ...(lacksUnit ? [`time: missing unit in duration "${keep_alive}"`] : []),
    ...(model ? [] : ['model is required']),
  ];
  if (error) return errorResponse(400, error);

  for (const [type, keys] of Object.entries(OPTION_TYPES)) {
    const kind = type === 'array' ? type : 'number';
    const key = keys.find(
      (key) => checkType((options as Fields | undefined)?.[key], kind, key).length > 0,
    );
    if (key) return errorResponse(500, `option "${key}" must be of type ${type}`);
  }
  return decodeRequest(body);
}
