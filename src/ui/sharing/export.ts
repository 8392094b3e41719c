import { toFileName } from '../../exchange/files/file-name';
import type { Bundle } from '../../exchange/paddock/bundle';
import { writeFile } from '../../exchange/paddock/write';
import { errorMessage } from '../../formats/result';
import type { Store } from '../../store/store';
import { toToolName } from '../../tools/tool';
import type { BlobOwner } from '../../workbench/library/blobs';
import {
  buildLibrary,
  definitionName,
  type Definition,
  type Entry,
  type Library,
} from '../../workbench/library/library';
import { collectBackupState } from '../../workbench/sharing/backup';
import { buildBundle, withDependencies } from '../../workbench/sharing/export';
import type { RecordBatch } from '../../workbench/sharing/import';
import { download } from '../browser/download';
import type { Evals } from '../state/evals/evals.svelte';
import type { LibraryState } from '../state/library/library.svelte';
import type { Notices } from '../state/notices/notices.svelte';

/** The size of one part of a backup, which is safely under the limit on an imported file. */
const PART_BYTES = 400_000_000;
const BASE64_GROWTH = 4 / 3;

interface ExportDependencies {
  store: Store;
  library: LibraryState;
  notices: Notices;
  evals: () => Promise<Evals>;
}

const save = (title: string, bundle: Bundle): void =>
  download(toFileName(title), writeFile(bundle));

async function exportAs(
  { store, notices }: ExportDependencies,
  title: string,
  contents: RecordBatch,
): Promise<void> {
  try {
    save(title, await buildBundle(contents, store.blobStore));
  } catch (error) {
    notices.show({ tone: 'bad', text: `The export failed: ${errorMessage(error)}` });
  }
}

export function exportEntry(
  deps: ExportDependencies,
  kind: keyof Library,
  entry: Entry<Definition>,
): Promise<void> {
  return exportAs(deps, definitionName(entry.definition, kind), {
    ...withDependencies(deps.library, kind, entry),
    chats: [],
  });
}

/** Downloads an entry and what it needs as a ZIP of source files. A tool brings the enabled policies that name it. */
export async function saveAsFiles(
  { store, library, notices }: ExportDependencies,
  kind: keyof Library,
  entry: Entry<Definition>,
): Promise<void> {
  const name = definitionName(entry.definition, kind);
  const contents = withDependencies(library, kind, entry);
  const policies =
    kind === 'tools'
      ? library.policies.filter(
          ({ enabled, definition }) => enabled && definition.tools?.includes(name),
        )
      : contents.policies;
  try {
    const { writeProject } = await import('../../exchange/project/write');
    const bundle = await buildBundle({ ...contents, policies, chats: [] }, store.blobStore);
    download(toFileName(name, 'zip'), writeProject(toToolName(name), bundle));
  } catch (error) {
    notices.show({ tone: 'bad', text: `The files could not be saved: ${errorMessage(error)}` });
  }
}

/**
 * Downloads a backup. It is one file unless that would be too large to import, and then each part
 * holds the library and some of the chats. Evals are downloaded as a separate ZIP.
 */
export async function backUp({
  store,
  library,
  notices,
  evals,
}: ExportDependencies): Promise<void> {
  const entries = buildLibrary((kind) => library[kind]);
  let chats: RecordBatch['chats'] = [];
  let parts = 0;
  const title = `backup ${new Date().toISOString().slice(0, 10)}`;
  async function write(isLast: boolean): Promise<void> {
    const contents = { ...entries, chats };
    parts++;
    const part = parts === 1 && isLast ? '' : ` part ${parts}`;
    save(title + part, {
      ...(await buildBundle(contents, store.blobStore)),
      switches: await collectBackupState(contents, store.blobStore),
    });
    chats = [];
  }
  async function measureBlobs(owners: BlobOwner[]): Promise<number> {
    const blobsByOwner = await Promise.all(owners.map((owner) => store.blobStore(owner).all()));
    return blobsByOwner
      .flatMap((blobs) => [...blobs.values()])
      .reduce((sum, { size }) => sum + size * BASE64_GROWTH, 0);
  }
  try {
    const libraryBytes = await measureBlobs(
      entries.tools.flatMap(({ key }): BlobOwner[] => [`program ${key}`, `values ${key}`]),
    );
    let bytes = libraryBytes;
    for (const chat of await store.allChats()) {
      const messages = (await store.records(chat.id)).map(({ message }) => message);
      const size =
        new Blob([JSON.stringify(messages, null, 2)]).size +
        (await measureBlobs([`files ${chat.id}`]));
      if (chats.length > 0 && bytes + size > PART_BYTES) {
        await write(false);
        bytes = libraryBytes;
      }
      chats.push({ chat, messages });
      bytes += size;
    }
    await write(true);
    const { zipArchive } = await import('../state/evals/export');
    const zip = await zipArchive((await evals()).archive);
    if (zip) download(toFileName(title, 'evals.zip'), zip);
  } catch (error) {
    notices.show({ tone: 'bad', text: `The backup failed: ${errorMessage(error)}` });
  }
}
