import { Tree } from '../agent';
import { readFile } from '../exchange/read';
import { isJsonObject, valueAt, type Json } from '../formats/json';
import { checkAgainstSchema } from '../formats/schema-check';
import { decodeText } from '../formats/text-encoding';
import { readYaml } from '../formats/yaml';
import { createDemoSimulator } from '../simulator/demo';
import { listen } from '../simulator/listen';
import type { ChatRequest, ReplyPart } from '../simulator/script';
import { createSimulator } from '../simulator/simulator';
import { toSimulatorReplies } from '../workbench/replay/script';
import { CommandError, defineCommand, unwrapInput } from './command';
import { openFile } from './inputs';
import { print, printNotice, SIMULATED_MODEL_NOTICE } from './output';
import { portInUseError, readPort, tryListening } from './port';

const MODEL = {
  name: 'simulated:script',
  capabilities: ['completion', 'tools', 'thinking', 'vision'],
};

const text = { type: 'string' };
const PART_SCHEMA = {
  type: 'object',
  minProperties: 1,
  additionalProperties: false,
  properties: {
    text,
    thinking: text,
    call: text,
    arguments: { type: 'object' },
    wait: { type: 'number', minimum: 0 },
    error: text,
    status: { type: 'integer', minimum: 400, maximum: 599 },
  },
  dependentRequired: { arguments: ['call'], status: ['error'] },
};

function readReply(reply: Json, index: number): ReplyPart[] {
  const parts = (Array.isArray(reply) ? reply : [reply]).map((part) =>
    typeof part === 'string' ? { text: part } : part,
  );
  return parts.map((given) => {
    const part = unwrapInput(
      checkAgainstSchema<ReplyPart>(PART_SCHEMA, given, 'A part'),
      `Reply ${index + 1}`,
    );
    return 'call' in part ? Object.assign({ arguments: {} }, part) : part;
  });
}

/** Gives the replies for a conversation that began with a prompt, if the script has any. */
type Script = (prompt: string) => ReplyPart[][] | undefined;

/** Loads a list of replies, the replies that the cases of a dataset hold, or those of an exported conversation. */
async function loadScript(name: string): Promise<Script> {
  const file = await openFile(name);
  const decoded = decodeText(new Uint8Array(await file.arrayBuffer()));
  const read = decoded.ok ? readYaml(decoded.value) : decoded;
  const contents = read.ok ? read.value : null;
  const cases = valueAt(contents, ['cases']);
  if (Array.isArray(cases)) return readCaseReplies(cases, name);

  const belongsToExportedChat = (item: Json): boolean =>
    isJsonObject(item) && ['role', 'id', 'mapping'].some((key) => key in item);
  const replies =
    Array.isArray(contents) && !contents.some(belongsToExportedChat)
      ? contents.map(readReply)
      : await readExportedReplies(file, name);
  if (replies.length === 0) throw new CommandError(2, `${name} holds no reply.`);
  return () => replies;
}

function readCaseReplies(cases: Json[], name: string): Script {
  const byPrompt = new Map<string, ReplyPart[][]>();
  for (const [index, evalCase] of cases.entries()) {
    const prompt = valueAt(evalCase, ['inputs', 'prompt']) ?? valueAt(evalCase, ['inputs']);
    const replies = valueAt(evalCase, ['metadata', 'replies']);
    if (
      typeof prompt !== 'string' ||
      byPrompt.has(prompt) ||
      !Array.isArray(replies) ||
      replies.length === 0
    )
      throw new CommandError(
        2,
        `${name}: Case ${index + 1} needs a prompt that no other case has, and a list in metadata.replies.`,
      );
    byPrompt.set(prompt, replies.map(readReply));
  }
  return (prompt) => byPrompt.get(prompt);
}

async function readExportedReplies(file: File, name: string): Promise<ReplyPart[][]> {
  const [{ messages, leaf } = { messages: [] }] = unwrapInput(
    await readFile(file),
    name,
  ).conversations;
  return toSimulatorReplies(new Tree(messages).pathTo(leaf ?? messages.at(-1)?.id ?? null));
}

function chooseReply(script: Script, { messages = [] }: ChatRequest): ReplyPart[] {
  const replies = script(messages.find(({ role }) => role === 'user')?.content ?? '');
  if (!replies) return [{ error: 'No case of the script has this prompt.', status: 400 }];
  return replies[messages.filter(({ role }) => role === 'assistant').length % replies.length] ?? [];
}

export const simulate = defineCommand({
  operand: '[SCRIPT]',
  summary: 'Serves a simulated model through the Ollama API, and prints its address',
  details: `SCRIPT is an exported conversation, or a list of replies in YAML or JSON:

  - { call: calculate, arguments: { expression: 6 * 7 } }
  - [{ wait: 200 }, { thinking: That was easy. }, It is 42.]
  - { error: Too many requests, status: 429 }

A request that already holds N replies gets reply N + 1, and the list repeats.
SCRIPT may also be an eval's dataset, in which each case has such a list in metadata.replies.
Without SCRIPT, the demo is served.`,
  flags: { port: { placeholder: 'N', help: 'The port, or 0 for any free one. Default: 11434' } },
  async run({ port = '11434' }, name) {
    const script = name === undefined ? undefined : await loadScript(name);
    const simulator = script
      ? createSimulator({
          models: [MODEL],
          script: (request) => ({ parts: chooseReply(script, request) }),
        })
      : createDemoSimulator();
    const server = await tryListening(listen(simulator, readPort(port)));
    if (!server) throw portInUseError(Number(port));
    printNotice(SIMULATED_MODEL_NOTICE);
    print(server.url);
  },
});
