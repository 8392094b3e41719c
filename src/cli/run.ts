import { checkMessageSize, endingOf, makeTitle, type Message, type TurnEvent } from '../agent';
import { base64ToBlob } from '../formats/base64';
import { decodeText } from '../formats/text-encoding';
import { readWebAddress } from '../formats/web-address';
import { createMemoryBlobStore, type BlobStore } from '../tools/blob-store';
import { nameFault, sizeFault } from '../tools/folder';
import { PROGRAM_BLOB_NAME, type OpenBlobStore } from '../workbench/library/blobs';
import type { Library } from '../workbench/library/library';
import { writeChat } from '../workbench/sharing/write-chat';
import { explainEnding } from '../workbench/turn/endings';
import { MemoryChat } from '../workbench/turn/memory-chat';
import { CommandError, defineCommand, unwrapInput } from './command';
import { openFile } from './inputs';
import { print, printJson, printNotice, SIMULATED_MODEL_NOTICE, toOneLine } from './output';
import { CHAT_FLAGS, readChatFlags, rejectBadInput, RUNTIME_FLAGS, withRuntime } from './runtime';

const GIST_LENGTH = 200;

async function filesAt(paths: string[]): Promise<File[]> {
  const files = await Promise.all(paths.map(openFile));
  const fault = nameFault(files.map(({ name }) => name)) ?? sizeFault(files);
  if (fault) throw new CommandError(2, fault);
  return files;
}

/** A program's binary is on a shelf in a browser, and in its tool here. */
const shelvesOf =
  ({ tools }: Library, files: BlobStore): OpenBlobStore =>
  (owner) => {
    const data = tools.find(({ key }) => owner === `program ${key}`)?.definition.program?.data;
    return owner.startsWith('files ')
      ? files
      : createMemoryBlobStore(new Map(data ? [[PROGRAM_BLOB_NAME, base64ToBlob(data)]] : []));
  };

function report(event: TurnEvent, message: Message): void {
  if (event.type === 'call-end' && !event.subCall && message.role === 'tool')
    printNotice(
      toOneLine(
        message.handoff
          ? `${message.handoff.from} handed over to ${message.handoff.to}`
          : `${message.name} → ${message.content.slice(0, GIST_LENGTH)}`,
      ),
    );
}

async function fileOf(
  { id, messages, settings, files }: MemoryChat,
  library: Library,
): Promise<string> {
  const { content = '', createdAt = Date.now() } = messages[0] ?? {};
  const leaf = messages.at(-1)?.id ?? null;
  const chat = { id, title: makeTitle(content), createdAt, updatedAt: Date.now(), leaf, settings };
  const openBlobStore = shelvesOf(library, files);
  return unwrapInput(await writeChat('paddock', { chat, messages, library, openBlobStore })).text;
}

export const run = defineCommand({
  operand: 'PROMPT',
  summary: 'Runs one turn, and prints the answer',
  details:
    'PROMPT may be - for standard input. Without --with it has the tools, policies and scenarios of a new\nbrowser. Approvals are denied unless a flag allows them. It exits with 1 if the turn ends without an answer.',
  flags: {
    ...CHAT_FLAGS,
    ...RUNTIME_FLAGS,
    file: { value: 'PATH', multiple: true, help: "Put a copy of a file in the chat's folder" },
    otlp: { value: 'URL', help: 'Send the trace, without content, to an OpenTelemetry collector' },
    json: { help: 'Print the Paddock file, with its recording' },
  },
  async run(values, prompt = '') {
    const { otlp, model, file = [], json } = values;
    const opening = { ...readChatFlags(values), tracing: { withContent: false } };
    if (otlp !== undefined) unwrapInput(readWebAddress(otlp), '--otlp');
    const content =
      prompt === '-'
        ? unwrapInput(decodeText(new Uint8Array(await (await openFile('-')).arrayBuffer())))
        : prompt;
    if (!unwrapInput(checkMessageSize(content)).trim())
      throw new CommandError(2, 'PROMPT is empty.');

    const files = await filesAt(file);

    const last = await withRuntime(values, { namedModels: [model] }, async (venue, signal) => {
      const chat = rejectBadInput(() => new MemoryChat(venue, { ...opening, files }));
      if (chat.model.simulated) printNotice(SIMULATED_MODEL_NOTICE);
      const last = await chat.send(content, signal, report);
      if (json) printJson(await fileOf(chat, venue.library));
      else if (last.role === 'assistant' && last.content) print(last.content);
      const trace = chat.record?.trace;
      if (otlp && trace) await (await import('./otlp')).sendTraces(otlp, [trace]);
      return last;
    });
    const ending = endingOf(last);
    const explanation = ending && explainEnding(last, ending);
    if (explanation)
      throw new CommandError(
        1,
        `${explanation}${ending.kind === 'written-calls' ? ' To run it, add --calls text' : ''}`,
      );
  },
});
