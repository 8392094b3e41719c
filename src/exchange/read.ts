import { sizeOfBase64 } from '../agent/base64';
import type { Conversation } from '../agent/conversation';
import { isJsonObject, MAX_NESTING, type Json } from '../agent/json';
import { readJson } from '../agent/read-json';
import { messageOf, type Result } from '../agent/result';
import { readShape } from '../agent/shape';
import { decodeText } from '../agent/text';
import type { Policy } from '../policy/policy';
import { readPolicy } from '../policy/read';
import { looksLikeBundle } from '../policy/bundle';
import { readYaml } from '../agent/yaml';
import type { Agent, Scenario } from '../scenarios/scenario';
import { nameFault, sizeFault } from '../tools/folder';
import type { Tool } from '../tools/tool';
import { readApsArchive } from './aps/archive';
import { looksLikeAps, readAps, readRegoBundle, stemOf } from './aps/read';
import { gather, isZip, unzip, type Archive, type Picked } from './archive';
import { kindOf, readArt } from './art';
import {
  EMPTY,
  type Bundle,
  type SharedConversation,
  type SharedFile,
  type Switchboard,
} from './bundle';
import { link, type LooseMessage } from './link';
import { FILE_SCHEMA, MAX_FILE_BYTES, VERSION } from './schema';
import { versionRestorer } from './versions';

type LooseConversation = Partial<Conversation> & { messages: LooseMessage[]; files?: SharedFile[] };

interface PaddockFile {
  format: 'paddock';
  version: number;
  tools?: (Pick<Tool, 'name' | 'source'> & Partial<Tool>)[];
  policies?: Json[];
  agents?: Agent[];
  scenarios?: Scenario[];
  conversations?: LooseConversation[];
  switches?: Switchboard;
}

/** Reads a Paddock file, or another program's, all of it or none. It runs nothing that the file holds. */
export async function readFile(file: Blob & { name?: string }): Promise<Result<Bundle>> {
  if (file.size > MAX_FILE_BYTES) {
    const size = Math.ceil(file.size / 1e6);
    return {
      ok: false,
      message: `A file may be ${MAX_FILE_BYTES / 1e6} MB at most, and this one is ${size} MB.`,
    };
  }
  let bytes: Uint8Array;
  try {
    bytes = new Uint8Array(await file.arrayBuffer());
  } catch (error) {
    return { ok: false, message: `The file could not be read: ${messageOf(error)}` };
  }
  const { name = '' } = file;
  if (isZip(bytes)) return readArchive(unzip(bytes));
  if (looksLikeBundle(bytes)) return holding(readRegoBundle(bytes, stemOf(name)));
  const text = decodeText(bytes);
  const json = text.ok ? parse(text.value, name) : text;
  if (!json.ok) return json;
  if (looksLikeAps(json.value)) return holding(readAps(json.value, stemOf(name)));
  return (
    (kindOf(json.value) && readArt(new Map([[`${stemOf(name)}.yaml`, bytes]]))) ||
    readBundle(json.value)
  );
}

export const readFolder = async (files: readonly Picked[]): Promise<Result<Bundle>> =>
  readArchive(await gather(files));

function readArchive(files: Result<Archive>): Result<Bundle> {
  if (!files.ok) return files;
  const policies = readApsArchive(files.value);
  return (
    (policies && holding(policies)) ??
    readArt(files.value) ?? {
      ok: false,
      message: 'The ZIP archive or folder holds no agent, no scenario and no APS policy set.',
    }
  );
}

function parse(text: string, name: string): Result<Json> {
  if (/\.rego$/i.test(name))
    return {
      ok: false,
      message:
        'This is Rego source, which a browser cannot compile. Import the bundle that opa build -t wasm makes of it.',
    };
  const json = readJson(text, 'The file', MAX_NESTING);
  const isYaml =
    /\.ya?ml$/i.test(name) || /^(- +)?(aps_version|policy_set|condition|action|name):/m.test(text);
  if (json.ok || !isYaml || !text.trim()) return json;
  const yaml = readYaml(text);
  return yaml.ok
    ? yaml
    : {
        ok: false,
        message: `The file is not valid YAML${yaml.line ? `, on line ${yaml.line}` : ''}: ${yaml.message}`,
      };
}

function holding(policies: Result<Policy[]>): Result<Bundle> {
  return policies.ok ? { ok: true, value: { ...EMPTY, policies: policies.value } } : policies;
}

function readBundle(json: Json): Result<Bundle> {
  if (!isJsonObject(json) || json.format !== 'paddock') {
    return {
      ok: false,
      message:
        'This is not a Paddock file: it lacks "format": "paddock". Nor is it a policy, an agent or a scenario.',
    };
  }
  if (typeof json.version === 'number' && json.version > VERSION) {
    const message = `The file is of version ${json.version}, which is newer than this Paddock reads (${VERSION}). Update Paddock.`;
    return { ok: false, message };
  }
  const file = readShape<PaddockFile>(FILE_SCHEMA, json, 'The file');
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
    tools: tools.map((tool) => ({ description: '', parameters: { type: 'object' }, ...tool })),
    policies: readPolicies.value,
    agents,
    scenarios,
  };
  const restore = versionRestorer(lists);
  return {
    ok: true,
    value: {
      ...lists,
      conversations: readConversations.value.map((one) => ({
        ...one,
        messages: restore(one.messages),
      })),
      switches,
      extra,
    },
  };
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
  const fault = files && folderFault(files);
  if (fault) return { ok: false, message: fault };
  const linked = link(messages);
  if (!linked.ok) return linked;
  if (leaf && !linked.value.some((message) => message.id === leaf)) {
    return { ok: false, message: `The leaf "${leaf}" is not among the messages.` };
  }
  const known = { id, title, createdAt, updatedAt, leaf, settings, files };
  return { ok: true, value: { ...known, messages: linked.value, extra } };
}

function folderFault(files: SharedFile[]): string | undefined {
  const names = new Set(files.map(({ name }) => name));
  if (names.size < files.length) return 'Two of its files have the same name.';
  return (
    nameFault(names) ??
    sizeFault(files.map(({ name, data }) => ({ name, size: sizeOfBase64(data) ?? 0 })))
  );
}
