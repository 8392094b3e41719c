import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { test } from '@playwright/test';
import { paddockFile } from './app';

/** Without the variables that Playwright and Vite set, and any server of the developer's. */
const ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(PW|PLAYWRIGHT_|TEST_|OLLAMA_|FORCE_COLOR|NODE_ENV)/.test(name),
  ),
);

export async function execute(file, args, { input = '', env, ...options } = {}) {
  const child = spawn(file, args, { ...options, env: { ...ENV, ...env } });
  // A program may end before its input has been written.
  child.stdin.on('error', () => undefined).end(input);
  const [out, err, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { code, out, err };
}

const built = () => path.join(process.env.PACKAGE_FOLDER, 'bundle/paddock.js');

export const paddock = (args, options) => execute(process.execPath, [built(), ...args], options);

/** Starts a command that serves, and gives the address that it prints. */
export async function serving(args, script = built(), env = {}) {
  const child = spawn(process.execPath, [script, ...args], { env: { ...ENV, ...env } });
  const line = await Promise.race([
    once(child.stdout, 'data'),
    text(child.stderr).then((err) => Promise.reject(new Error(err))),
  ]);
  const closed = once(child, 'close');
  return { url: String(line).trim(), pid: child.pid, stop: () => (child.kill(), closed) };
}

/** Writes a text or bytes, or else the contents of a Paddock file, into the test's own folder. */
export async function saved(name, contents) {
  const file = test.info().outputPath(name);
  await mkdir(path.dirname(file), { recursive: true });
  const isRaw = typeof contents === 'string' || Buffer.isBuffer(contents);
  await writeFile(file, isRaw ? contents : JSON.stringify(paddockFile(contents)));
  return file;
}
