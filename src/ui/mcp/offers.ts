/** Turns a server's prompts and resources into what the composer can take: text and files. */
import { UriTemplate } from '@modelcontextprotocol/client';
import { fromBase64, sizeOfBase64 } from '../../formats/base64';
import { valueAt, type JsonObject } from '../../formats/json';
import type { Result } from '../../formats/result';
import { readFilePart, readTextPart } from '../../tools/content';
import type { McpPrompt, McpResource, McpResult } from '../../tools/mcp/session';
import type { McpServerState } from '../state/mcp/server.svelte';

export interface Offer {
  kind: 'Prompt' | 'Resource';
  server: string;
  name: string;
  description: string;
  /** What the user must fill in first. */
  fields: NonNullable<McpPrompt['arguments']>;
  get(values: Record<string, string>): Promise<Result<{ text: string; files: File[] }>>;
}

export function listOffers({ name: server, status, session }: McpServerState): Offer[] {
  if (status.state !== 'connected') return [];
  const fromPrompt = ({ name, description = '', arguments: fields = [] }: McpPrompt): Offer => ({
    kind: 'Prompt',
    server,
    name,
    description,
    fields,
    get: async (values) => toComposerContent(await session.getPrompt(name, values), name),
  });
  function fromResource({ name, description = '', uri, isTemplate }: McpResource): Offer {
    const template = isTemplate && parseTemplate(uri);
    const fields = template
      ? template.variableNames.map((variable) => ({ name: variable, required: true }))
      : [];
    return {
      kind: 'Resource',
      server,
      name,
      description,
      fields,
      get: async (values) =>
        toComposerContent(
          await session.readResource(template ? template.expand(values) : uri),
          name,
        ),
    };
  }
  return [...status.offer.prompts.map(fromPrompt), ...status.offer.resources.map(fromResource)];
}

function parseTemplate(uri: string): UriTemplate | undefined {
  try {
    return new UriTemplate(uri);
  } catch {
    return undefined;
  }
}

/** A resource is attached even if it is text, so that it counts as outside content and not as the user's words. */
function toComposerContent(
  parts: McpResult<JsonObject[]>,
  name: string,
): Awaited<ReturnType<Offer['get']>> {
  if (!parts.ok) return parts;
  const texts: string[] = [];
  const files: File[] = [];
  for (const part of parts.value) {
    const file = readFilePart(part, name);
    const uri = valueAt(part, ['resource', 'uri']);
    if (file && sizeOfBase64(file.data) === undefined)
      return { ok: false, message: 'The server sent a file that is not base64.' };
    if (file) files.push(new File([fromBase64(file.data)], file.name, { type: file.mediaType }));
    else if (typeof uri === 'string')
      files.push(new File([readTextPart(part)], uri.replace(/.*\/(?=.)/, '')));
    else texts.push(readTextPart(part));
  }
  return { ok: true, value: { text: texts.join('\n\n'), files } };
}
