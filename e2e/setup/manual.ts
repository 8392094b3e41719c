import { readdirSync, readFileSync } from 'node:fs';
import { chmod, cp } from 'node:fs/promises';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { execute, saved } from './command';

const ROOT = path.join(import.meta.dirname, '../..');

export const PAGES = [
  'README.md',
  ...readdirSync(path.join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const inProject = (name) => path.join(ROOT, name);

/** The code blocks of a page, in order, but for diagrams. */
export function examplesIn(page) {
  const blocks = readFileSync(inProject(page), 'utf8').matchAll(/^( *)```(\w*)\r?\n(.*?)^\1```/gms);
  return [...blocks]
    .filter(([, , language]) => language !== 'text')
    .map(([, indent, , code]) => code.replace(new RegExp(`^${indent}`, 'gm'), ''));
}

/** Runs lines in the test's folder, where `paddock` is this build and every server is `host`. */
export async function inShell(lines, host) {
  test.skip(process.platform === 'win32', 'The examples are for a POSIX shell.');
  const built = `${process.env.PACKAGE_FOLDER}/bundle/paddock.js`;
  const shim = await saved('bin/paddock', `#!/bin/sh\nexec "${process.execPath}" "${built}" "$@"`);
  await chmod(shim, 0o755);
  const cwd = test.info().outputPath();
  await cp(inProject('examples'), path.join(cwd, 'examples'), { recursive: true });
  const script = lines
    .replaceAll('npx paddock', 'paddock')
    .replace(/(http:\/\/)?(localhost|127\.0\.0\.1):\d+/g, host)
    .replace(/ \d+s\b/, ' 2s');
  const env = { PATH: `${path.dirname(shim)}:${process.env.PATH}`, OLLAMA_HOST: host };
  const ran = await execute('sh', ['-ec', script], { cwd, env });
  expect(ran.code, ran.err).toBe(0);
  return ran;
}
