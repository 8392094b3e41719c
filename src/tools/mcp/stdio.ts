/** Starts an MCP server as a program. This file works only in Node. */
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import {
  ReadBuffer,
  serializeMessage,
  type JSONRPCMessage,
  type Transport,
} from '@modelcontextprotocol/client';
import { getDefaultEnvironment } from '@modelcontextprotocol/client/stdio';
import spawn from 'cross-spawn';
import { errorMessage } from '../../formats/result';
import { listSecretValues, type StdioServer } from './config';
import type { Endpoint } from './endpoint';

/** How long a server gets to end after its input is closed, and again after SIGTERM. */
const GRACE_MS = 1500;
/** Room for a result with files of the largest size, in base64. */
const MAX_MESSAGE_BYTES = 64_000_000;
const HAS_PROCESS_GROUPS = process.platform !== 'win32';

export function createStdioEndpoint(server: StdioServer): Endpoint {
  let latest: ProcessTransport | undefined;
  return {
    open: (onLog) => ({ transport: (latest = new ProcessTransport(server, onLog)) }),
    listSecrets: () => listSecretValues(server),
    explain: () => latest?.ending,
  };
}

/**
 * The SDK's own transport ends only the process that it started, which is usually `npx` or `uvx`.
 * This one gives the server a process group, and ends the whole group.
 */
class ProcessTransport implements Transport {
  onclose?: () => void;
  onerror?: (error: Error) => void;
  onmessage?: (message: JSONRPCMessage) => void;
  /** How the process ended, if Paddock did not end it. */
  ending?: string;
  readonly #server: StdioServer;
  readonly #onLog: (line: string) => void;
  readonly #buffer = new ReadBuffer({ maxBufferSize: MAX_MESSAGE_BYTES });
  #child?: ChildProcessWithoutNullStreams;
  #closed: Promise<unknown> = Promise.resolve();
  #isClosing = false;

  constructor(server: StdioServer, onLog: (line: string) => void) {
    this.#server = server;
    this.#onLog = onLog;
  }

  // The SDK recognises a stdio transport by `pid` and `stderr`.
  get pid(): number | undefined {
    return this.#child?.pid;
  }

  get stderr(): unknown {
    return this.#child?.stderr;
  }

  async start(): Promise<void> {
    const { command, args, env, cwd } = this.#server;
    const options = {
      cwd,
      env: { ...getDefaultEnvironment(), ...env },
      detached: HAS_PROCESS_GROUPS,
      windowsHide: true,
    };
    const child = (this.#child = spawn(command, args, options) as ChildProcessWithoutNullStreams);
    const killGroup = (): void => this.#signal('SIGKILL');
    process.on('exit', killGroup);
    this.#closed = new Promise((resolve) => child.on('close', resolve)).then(() => {
      process.off('exit', killGroup);
      this.onclose?.();
    });
    child.on('error', (error) => {
      const isMissing = 'code' in error && error.code === 'ENOENT';
      this.ending = isMissing
        ? `The program ${command} was not found${cwd ? `, or the folder ${cwd}` : ''}.`
        : `The program ${command} could not be started: ${error.message}`;
    });
    child.on('exit', (code, signal) => {
      if (!this.#isClosing)
        this.ending ??= `Its process ended with ${signal ?? `the exit code ${code}`}.`;
      killGroup();
    });
    // A write to a process that has ended fails, and the `exit` event reports that ending.
    child.stdin.on('error', () => undefined);
    child.stdout.on('data', (bytes: Buffer) => this.#read(bytes));
    createInterface(child.stderr).on('line', this.#onLog);
    await once(child, 'spawn');
  }

  send(message: JSONRPCMessage): Promise<void> {
    if (!this.#child?.stdin.writable) return Promise.reject(new Error('Its process has ended.'));
    this.#child.stdin.write(serializeMessage(message));
    return Promise.resolve();
  }

  async close(): Promise<void> {
    const child = this.#child;
    if (!child) return;
    this.#isClosing = true;
    child.stdin.end();
    for (const signal of ['SIGTERM', 'SIGKILL'] as const) {
      if (
        await Promise.race([this.#closed.then(() => true), delay(GRACE_MS, false, { ref: false })])
      )
        return;
      this.#signal(signal);
    }
    // A process that left the group may still hold the pipes open.
    child.stdout.destroy();
    child.stderr.destroy();
    await this.#closed;
  }

  #read(bytes: Buffer): void {
    try {
      this.#buffer.append(bytes);
    } catch (error) {
      this.ending = `It sent too long a message: ${errorMessage(error)}`;
      void this.close();
      return;
    }
    for (;;) {
      try {
        const message = this.#buffer.readMessage();
        if (!message) return;
        this.onmessage?.(message);
      } catch {
        this.#onLog('A line of its standard output was not an MCP message.');
      }
    }
  }

  #signal(signal: NodeJS.Signals): void {
    const { pid } = this;
    if (pid === undefined) return;
    try {
      if (HAS_PROCESS_GROUPS) process.kill(-pid, signal);
      else spawn.sync('taskkill', ['/pid', String(pid), '/t', '/f']);
    } catch {
      // The group has already ended.
    }
  }
}
