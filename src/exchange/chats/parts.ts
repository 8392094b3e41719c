// The parts of a message's content, as chat APIs, training sets and the programs that copy them write them.
import { isJsonObject, parseJson, type Json, type JsonObject } from '../../formats/json';
import type { MessagePart } from './foreign';
import {
  asId,
  asObject,
  asObjects,
  documentPart,
  firstText,
  textPart,
  thinkingPart,
  unknownPart,
} from './values';

export function readContent(content: Json | undefined): MessagePart[] {
  const isParts =
    Array.isArray(content) &&
    content.every((part) => typeof part === 'string' || 'type' in asObject(part));
  return isParts ? content.flatMap(readPart) : [textPart(content)];
}

/** Joins the text parts into one tool result, and keeps the other parts after it. */
export function toResultParts(id: string, name: string, parts: MessagePart[]): MessagePart[] {
  const texts = parts.flatMap((part) => (part.kind === 'text' && part.text) || []);
  return [
    { kind: 'result', id, name, text: texts.join('\n\n') },
    ...parts.filter(({ kind }) => kind !== 'text'),
  ];
}

export function readCalls(calls: Json | undefined): MessagePart[] {
  return asObjects(calls).map((call) => {
    const { name, arguments: input } = asObject(call.function ?? call);
    return { kind: 'call', id: asId(call.id), name: firstText(name), input };
  });
}

/** Reads one call or several from their JSON text. Anything else stays text. */
export function readCallsFromText(text: Json | undefined): MessagePart[] {
  const calls = [(typeof text === 'string' ? parseJson(text) : text) ?? null].flat();
  const areCalls =
    calls.length > 0 && calls.every((call) => asObject(call).name ?? asObject(call).function);
  return areCalls ? readCalls(calls) : [textPart(text)];
}

function readPart(part: Json): MessagePart[] {
  if (!isJsonObject(part)) return [textPart(part)];
  const { type, image_url: image } = part;
  if (image !== undefined)
    return [{ kind: 'image', name: '', source: firstText(image, asObject(image).url) }];
  if ('file' in part) return [documentPart(firstText(asObject(part.file).filename), '')];
  if (type === 'tool_call' || type === 'tool_use') return readCallPart(part);
  if (type === 'tool_result') {
    // A result's own parts are not read as results again, so that nesting cannot overflow the stack.
    const isNested = asObjects(part.content).some((inner) => inner.type === type);
    const parts = isNested ? [textPart(part.content)] : readContent(part.content);
    return toResultParts(asId(part.tool_use_id), firstText(part.name), parts);
  }
  const text = asObject(part.text).value ?? part.text ?? part.refusal ?? part.thinking;
  if (type === 'thinking' || type === 'reasoning') return [thinkingPart(text, part.value)];
  const value = text ?? (type === 'text' ? part.value : undefined);
  return [typeof value === 'string' ? textPart(value) : unknownPart(type)];
}

/** Jan keeps a call's result in the same part. */
function readCallPart(part: JsonObject): MessagePart[] {
  if ('value' in part) return readCallsFromText(part.value);
  const id = asId(part.tool_call_id ?? part.id);
  const name = firstText(part.tool_name, part.name);
  const result = part.output === undefined ? [] : toResultParts(id, name, [textPart(part.output)]);
  return [{ kind: 'call', id, name, input: part.input ?? part.arguments }, ...result];
}
