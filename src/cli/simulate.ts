import { Tree } from '../agent';
import { readFile } from '../exchange/read';
import { isJsonObject, type Json } from '../formats/json';
import { checkAgainstSchema } from '../formats/schema-check';
import { decodeText } from '../formats/text-encoding';
import { readYaml } from '../formats/yaml';
import { createDemoSimulator } from '../simulator/demo';
import { listen } from '../simulator/listen';
import type { ReplyPart } from '../simulator/script';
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

/** Loads a list of replies, or else the replies of an exported conversation. */
async function loadReplies(name: string): Promise<ReplyPart[][]> {
  const file = await openFile(name);
  const decoded = decodeText(new Uint8Array(await file.arrayBuffer()));
  const script = decoded.ok ? readYaml(decoded.value) : decoded;
  const belongsToExportedChat = (item: Json): boolean =>
    isJsonObject(item) && ['role', 'id', 'mapping'].some((key) => key in item);
  if (script.ok && Array.isArray(script.value) && !script.value.some(belongsToExportedChat))
    return script.value.map(readReply);
  const [{ messages, leaf } = { messages: [] }] = unwrapInput(
    await readFile(file),
    name,
  ).conversations;
  return toSimulatorReplies(new Tree(messages).pathTo(leaf ?? messages.at(-1)?.id ?? null));
}

export const simulate = defineCommand({
  operand: '[SCRIPT]',
  summary: 'Serves a simulated model through the Ollama API, and prints its address',
  details: `SCRIPT is an exported conversation, or a list of replies in YAML or JSON:

  - { call: calculate, arguments: { expression: 6 * 7 } }
  - [{ wait: 200 }, { thinking: That was easy. }, It is 42.]
  - { error: Too many requests, status: 429 }

A request that already holds N replies gets reply N + 1, and the list repeats. Without SCRIPT, the demo is served.`,
  flags: { port: { placeholder: 'N', help: 'The port, or 0 for any free one. Default: 11434' } },
  async run({ port = '11434' }, name) {
    const replies = name === undefined ? undefined : await loadReplies(name);
    if (replies?.length === 0) throw new CommandError(2, `${name} holds no reply.`);
    const simulator = replies
      ? createSimulator({
          models: [MODEL],
          script: ({ messages = [] }) => ({
            parts:
              replies[
                messages.filter(({ role }) => role === 'assistant').length % replies.length
              ] ?? [],
          }),
        })
      : createDemoSimulator();
    const server = await tryListening(listen(simulator, readPort(port)));
    if (!server) throw portInUseError(Number(port));
    printNotice(SIMULATED_MODEL_NOTICE);
    print(server.url);
  },
});
