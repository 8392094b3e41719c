import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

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
