// Vite's own list of licences leaves out what is bundled into workers.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Plugin } from 'vite';

const MODULES = path.join(import.meta.dirname, 'node_modules');

/** The service worker is bundled by Workbox itself, after the site. */
const WORKBOX = ['core', 'expiration', 'precaching', 'routing', 'strategies'];

/** Other people's work that a package carries in compiled form. */
const CARRIED: Partial<Record<string, string>> = {
  pyodide:
    'It holds CPython and its standard library, under the Python Software Foundation License. Its source is at https://github.com/pyodide/pyodide.',
  '@wllama/wllama': 'It holds llama.cpp (MIT), copyright the ggml authors.',
  '@ricky0123/vad-web': 'It holds the Silero VAD model (MIT), copyright the Silero Team.',
};

const packageOf = (id: string): string | undefined =>
  /^\0?(.*\/node_modules\/(?:@[^/]+\/)?[^/]+)\//.exec(id.replaceAll('\\', '/'))?.[1];

function noticeOf(folder: string): string {
  const read = (name: string): string => readFileSync(path.join(folder, name), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map(read);
  if (texts.length === 0)
    texts.push(
      `The package has no licence file. The text is at https://spdx.org/licenses/${license}`,
    );
  return [`## ${name} ${version} (${license})`, CARRIED[name] ?? [], texts].flat().join('\n\n');
}

/** `gather` goes into the build of each worker, and `write` into that of the site. */
export function licences(): { gather: Plugin; write: Plugin } {
  const folders = new Set(WORKBOX.map((part) => path.join(MODULES, `workbox-${part}`)));
  const gather = (ids: Iterable<string>): void => {
    for (const folder of Array.from(ids, packageOf)) if (folder) folders.add(path.resolve(folder));
  };
  return {
    gather: {
      name: 'gather-licences',
      generateBundle() {
        gather(this.getModuleIds());
      },
    },
    write: {
      name: 'write-licences',
      generateBundle() {
        gather(this.getModuleIds());
        const notices = [...new Set(Array.from(folders, noticeOf))].sort();
        const source = ['# Licences of the packages in this build', ...notices].join('\n\n');
        this.emitFile({ type: 'asset', fileName: 'licences.txt', source: `${source}\n` });
      },
    },
  };
}
