/** The parts of a request that both APIs write alike. */
import { z } from 'zod';
import { MAX_ATTACHMENT_BYTES, type Attachment, type ToolSpec } from '../agent';
import { sizeOfBase64 } from '../formats/base64';
import { isJsonObject, type JsonObject } from '../formats/json';
import { TOOL_NAME } from '../tools/tool';
import { ApiError, badRequest } from './protocol';

const MAX_TOOLS = 128;
export const MAX_MESSAGES = 10_000;

export const jsonObject = z.custom<JsonObject>(isJsonObject, 'Expected an object');

const tool = z
  .object({
    type: z.literal('function').nullish(),
    function: z.object({
      name: z
        .string()
        .regex(
          TOOL_NAME,
          'Expected up to 64 letters, digits, _, - and ., with a letter or _ first',
        ),
      description: z.string().nullish(),
      parameters: jsonObject.nullish(),
    }),
  })
  .transform(({ function: { name, description, parameters } }): ToolSpec => ({
    name,
    description: description ?? '',
    parameters: parameters ?? { type: 'object', properties: {} },
  }));

export const tools = z.array(tool).max(MAX_TOOLS).nullish();

/** The first bytes of each kind of image, in base64. */
const SIGNATURES = [
  ['iVBORw0KGg', 'image/png'],
  ['/9j/', 'image/jpeg'],
] as const;

export function readImage(data: string, index: number): Attachment {
  const [, mediaType] = SIGNATURES.find(([start]) => data.startsWith(start)) ?? [];
  const size = sizeOfBase64(data);
  if (!mediaType || size === undefined)
    throw badRequest('An image must be a PNG or a JPEG, in base64.');
  if (size > MAX_ATTACHMENT_BYTES)
    throw new ApiError(
      413,
      'request_too_large',
      `An image may be ${MAX_ATTACHMENT_BYTES / 1e6} MB at most.`,
    );
  return { name: `image-${index + 1}`, mediaType, data };
}

/** Clients send `null` for a setting that they leave to the server. */
export const withoutUnset = (values: Record<string, unknown>): JsonObject =>
  Object.fromEntries(
    Object.entries(values).filter(([, value]) => value !== null && value !== undefined),
  ) as JsonObject;
