import { MAX_ATTACHMENT_BYTES, type Conversation } from '../agent';
import { sizeOfBase64 } from '../formats/base64';
import { isJsonObject, type Json } from '../formats/json';
import type { Result } from '../formats/result';
import { checkAgainstSchema } from '../formats/schema-check';
import type { Policy } from '../policy/policy';
import { readPolicy } from '../policy/read';
import type { Agent, Scenario } from '../scenarios/scenario';
import { findFileNameError, findQuotaError } from '../tools/folder';
import type { Tool } from '../tools/tool';
import { asObject, asObjects, firstText } from './chats/values';
import { identifyJson } from './identify';
import type { BackupState, Bundle, SharedConversation, SharedFile } from './paddock/bundle';
import { linkMessages, type LooseMessage } from './paddock/link';
import { FILE_SCHEMA, VERSION } from './paddock/schema';
import { createVersionRestorer } from './paddock/versions';

type LooseTool = Pick<Tool, 'name' | 'source'> & Partial<Tool>;
type LooseConversation = Partial<Conversation> & { messages: LooseMessage[]; files?: SharedFile[] };

interface PaddockFile {
  format: 'paddock';
  version: number;
  tools?: LooseTool[];
  policies?: Json[];
  agents?: Agent[];
  scenarios?: Scenario[];
  conversations?: LooseConversation[];
  switches?: BackupState;
}

/** Checks and reads a Paddock file. For any other JSON, the error says what the file seems to be. */
export function readPaddockFile(json: Json): Result<Bundle> {
  if (!isJsonObject(json) || json.format !== 'paddock') {
    return {
      ok: false,
      message:
        identifyJson(json) ??
        'This is not a Paddock file: it lacks "format": "paddock". Nor is it a policy, an agent, a scenario or a chat export.',
    };
  }
  if (typeof json.version === 'number' && json.version > VERSION) {
    const message = `The file is of version ${json.version}, which is newer than this Paddock reads (${VERSION}). Update Paddock.`;
    return { ok: false, message };
  }
  const large = checkAttachmentSizes(json);
  if (large) return { ok: false, message: large };
  const file = checkAgainstSchema<PaddockFile>(FILE_SCHEMA, json, 'The file');
  if (!file.ok) return file;
  const {
    format,
    version,
    tools = [],
    policies = [],
    agents = [],
    scenarios = [],
    conversations = [],
    switches,
    ...extra
  } = file.value;

  const damaged = [
    ...tools.flatMap(({ program }) => program ?? []),
    ...conversations.flatMap(({ files = [] }) => files),
    ...(switches?.belongings ?? []).flatMap(({ values = [] }) => values),
  ].find(({ data = '' }) => sizeOfBase64(data) === undefined);
  if (damaged) return { ok: false, message: `The data of ${damaged.name} is not base64.` };

  const readPolicies = readEach<Json, Policy>('policies', policies, readPolicy);
  if (!readPolicies.ok) return readPolicies;
  const readConversations = readEach('conversations', conversations, readConversation);
  if (!readConversations.ok) return readConversations;
  const lists = {
    tools: tools.map(withToolDefaults),
    policies: readPolicies.value,
    agents,
    scenarios,
  };
  const restore = createVersionRestorer(lists);
  return {
    ok: true,
    value: {
      ...lists,
      conversations: readConversations.value.map((conversation) => ({
        ...conversation,
        messages: restore(conversation.messages),
      })),
      switches,
      extra,
    },
  };
}

/** The schema has this limit too, but its message would count characters of base64. */
function checkAttachmentSizes(file: Json): string | undefined {
  const isLarge = (length = 0): boolean => length > MAX_ATTACHMENT_BYTES;
  const large = asObjects(asObject(file).conversations)
    .flatMap(({ messages }) => asObjects(messages))
    .flatMap(({ attachments }) => asObjects(attachments))
    .find(
      ({ text, data, kind }) =>
        (!kind && isLarge(firstText(text).length)) ||
        (isLarge(firstText(data).length) && isLarge(sizeOfBase64(firstText(data)))),
    );
  return (
    large &&
    `${firstText(large.name, 'A file')} is over the limit of ${MAX_ATTACHMENT_BYTES / 1e6} MB for an attachment.`
  );
}

function withToolDefaults(tool: LooseTool): Tool {
  const { description = '', parameters = { type: 'object' } } = tool;
  return { ...tool, description, parameters };
}

function readEach<From, To>(
  name: string,
  items: From[],
  read: (item: From) => Result<To>,
): Result<To[]> {
  const values: To[] = [];
  for (const [index, item] of items.entries()) {
    const result = read(item);
    if (!result.ok) return { ok: false, message: `${name}.${index}: ${result.message}` };
    values.push(result.value);
  }
  return { ok: true, value: values };
}

function readConversation(loose: LooseConversation): Result<SharedConversation> {
  const { id, title, createdAt, updatedAt, leaf, settings, messages, files, ...extra } = loose;
  const error = files && checkFolder(files);
  if (error) return { ok: false, message: error };
  const linked = linkMessages(messages);
  if (!linked.ok) return linked;
  if (leaf && !linked.value.some((message) => message.id === leaf)) {
    return { ok: false, message: `The leaf "${leaf}" is not among the messages.` };
  }
  // The id goes into a URL, which cannot hold a lone surrogate.
  const known = { id: id?.toWellFormed(), title, createdAt, updatedAt, leaf, settings, files };
  return { ok: true, value: { ...known, messages: linked.value, extra } };
}

function checkFolder(files: SharedFile[]): string | undefined {
  const names = new Set(files.map(({ name }) => name));
  if (names.size < files.length) return "Two of the conversation's files have the same name.";
  return (
    findFileNameError(names) ??
    findQuotaError(files.map(({ name, data }) => ({ name, size: sizeOfBase64(data) ?? 0 })))
  );
}
