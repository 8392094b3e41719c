import { checkMessageSize, endingOf, type Message, type TurnEvent } from '../agent';
import { describeCitation, findCitations } from '../documents/citations';
import { readWebAddress } from '../formats/web-address';
import { findFileNameError, findQuotaError } from '../tools/folder';
import { exportMemoryChat } from '../workbench/sharing/export-memory-chat';
import { explainEndingInFull } from '../workbench/turn/endings';
import { MemoryChat } from '../workbench/turn/memory-chat';
import { CommandError, defineCommand, unwrapInput } from './command';
import { openFile, readText } from './inputs';
import { print, printJson, printNotice, SIMULATED_MODEL_NOTICE, toOneLine } from './output';
import { CHAT_FLAGS, readChatFlags, rejectBadInput, RUNTIME_FLAGS, withRuntime } from './runtime';

const RESULT_PREVIEW_LENGTH = 200;

async function openChatFiles(paths: string[]): Promise<File[]> {
  const files = await Promise.all(paths.map(openFile));
  const error = findFileNameError(files.map(({ name }) => name)) ?? findQuotaError(files);
  if (error) throw new CommandError(2, error);
  return files;
}

function reportCall(event: TurnEvent, message: Message): void {
  if (event.type === 'call-end' && !event.subCall && message.role === 'tool')
    printNotice(
      toOneLine(
        message.handoff
          ? `${message.handoff.from} handed over to ${message.handoff.to}`
          : `${message.name} → ${message.content.slice(0, RESULT_PREVIEW_LENGTH)}`,
      ),
    );
}

function reportSources(messages: readonly Message[], question: string): void {
  for (const message of messages)
    if (message.role === 'assistant' && message.retrieval?.note)
      printNotice(message.retrieval.note);
  const citations = findCitations(messages, question).map(describeCitation);
  if (citations.length > 0) printNotice(toOneLine(`Sources: ${citations.join('; ')}`));
}

export const run = defineCommand({
  operand: 'PROMPT',
  summary: 'Runs one turn, and prints the answer',
  details:
    'PROMPT may be - for standard input. Without --with, the starter tools, policies and scenarios are used.\nApprovals are denied unless a flag allows them. The exit code is 1 if the turn ends without an answer.',
  flags: {
    ...CHAT_FLAGS,
    ...RUNTIME_FLAGS,
    file: {
      placeholder: 'PATH',
      multiple: true,
      help: "Put a copy of a file in the chat's folder",
    },
    otlp: {
      placeholder: 'URL',
      help: 'Send the trace, without content, to an OpenTelemetry collector',
    },
    json: { help: 'Print the Paddock file, with its recording' },
  },
  async run(values, prompt = '') {
    const { otlp, model, file = [], json } = values;
    const chatOptions = { ...readChatFlags(values), tracing: { withContent: false } };
    if (otlp !== undefined) unwrapInput(readWebAddress(otlp), '--otlp');
    const content = prompt === '-' ? await readText('-') : prompt;
    if (!unwrapInput(checkMessageSize(content)).trim())
      throw new CommandError(2, 'PROMPT is empty.');

    const files = await openChatFiles(file);

    const last = await withRuntime(values, { namedModels: [model] }, async (runtime, signal) => {
      const chat = rejectBadInput(() => new MemoryChat(runtime, { ...chatOptions, files }));
      if (chat.model.simulated) printNotice(SIMULATED_MODEL_NOTICE);
      const last = await chat.send(content, signal, reportCall);
      if (json) printJson(await exportMemoryChat(chat, runtime.library));
      else if (last.role === 'assistant' && last.content) print(last.content);
      reportSources(chat.messages, content);
      const trace = chat.record?.trace;
      if (otlp && trace) await (await import('./otlp')).sendTraces(otlp, [trace]);
      return last;
    });
    const ending = endingOf(last);
    const explanation = ending && explainEndingInFull(last, ending);
    if (explanation)
      throw new CommandError(
        1,
        `${explanation}${ending.kind === 'written-calls' ? ' To run it, add --calls text' : ''}`,
      );
  },
});
