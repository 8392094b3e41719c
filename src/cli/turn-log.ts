/** What `paddock api` does with each finished turn: it keeps a file, sends a trace, or both. */
import { access, constants, mkdir, rename, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { errorMessage } from '../formats/result';
import type { Trace } from '../telemetry/trace';
import { exportMemoryChat } from '../workbench/sharing/export-memory-chat';
import type { ChatOptions, MemoryChat } from '../workbench/turn/memory-chat';
import type { Runtime } from '../workbench/turn/runtime';
import { CommandError } from './command';
import { printNotice } from './output';

/** A slow collector must not fill the memory. Past this number, the oldest traces are dropped. */
const MAX_UNSENT_TRACES = 1000;

export interface TurnLogFlags {
  keep?: string;
  otlp?: string;
}

export interface TurnLog {
  /** What a chat must record for this log. */
  chatOptions: Pick<ChatOptions, 'tracing' | 'replayable'>;
  add: (chat: MemoryChat, runtime: Runtime) => void;
  /** Settles when everything has been written and sent. */
  flush: () => Promise<unknown>;
}

export async function openTurnLog({ keep, otlp }: TurnLogFlags): Promise<TurnLog> {
  if (keep !== undefined) await prepareFolder(keep);
  const pending = new Set<Promise<unknown>>();
  const unsent: Trace[] = [];
  let isSending = false;

  function start(work: Promise<void>, what: string): void {
    const settled = work
      .catch((error: unknown) => printNotice(`${what}: ${errorMessage(error)}`))
      .finally(() => pending.delete(settled));
    pending.add(settled);
  }

  async function sendUnsent(address: string): Promise<void> {
    isSending = true;
    try {
      const { sendTraces } = await import('./otlp');
      while (unsent.length > 0) await sendTraces(address, unsent.splice(0));
    } finally {
      isSending = false;
    }
  }

  return {
    chatOptions: {
      replayable: keep !== undefined,
      ...(otlp && { tracing: { withContent: false } }),
    },
    add(chat, runtime) {
      if (keep !== undefined) start(writeTurn(keep, chat, runtime), 'A turn was not kept');
      const trace = chat.record?.trace;
      if (!otlp || !trace) return;
      if (unsent.push(trace) > MAX_UNSENT_TRACES) unsent.shift();
      if (!isSending) start(sendUnsent(otlp), 'A trace was not sent');
    },
    flush: () => Promise.all(pending),
  };
}

async function prepareFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw new CommandError(2, `${folder} cannot be written: ${errorMessage(error)}`);
  }
}

/** The file gets its name only when it is whole, so that a program that watches the folder never reads a part. */
async function writeTurn(folder: string, chat: MemoryChat, { library }: Runtime): Promise<void> {
  const name = `${new Date().toISOString().replaceAll(':', '-')}-${chat.id}.paddock.json`;
  const unfinished = path.join(folder, `.${chat.id}`);
  await writeFile(unfinished, await exportMemoryChat(chat, library), { mode: 0o600 });
  await rename(unfinished, path.join(folder, name));
}
