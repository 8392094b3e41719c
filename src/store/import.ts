import { DEFINITION_KINDS } from '../agent';
import type { Bundle } from '../exchange/paddock/bundle';
import type { Result } from '../formats/result';
import type { Library } from '../workbench/library/library';
import { planRestore } from '../workbench/sharing/backup';
import { planImport, recordsToAdd, type ImportPlan } from '../workbench/sharing/import';
import { summarizeImport, type ImportSummary } from '../workbench/sharing/import-summary';
import { withMapping, type ReferenceMapping } from '../workbench/sharing/missing-references';
import type { Store } from './store';

export interface ImportProgress {
  stage: 'reading' | 'comparing' | 'storing';
  /** From 0 to 1. */
  done: number;
}

/** What the user has made of a review. */
export interface ImportChoices {
  switches: 'off' | 'on' | 'restored';
  mapping: ReferenceMapping;
}

/** A bundle on its way into the store. Either step rejects if the store fails or the signal comes. */
export interface PendingImport {
  store: Store;
  bundle: Bundle;
  signal?: AbortSignal;
  onProgress?: (progress: ImportProgress) => void;
}

export async function reviewImport(importing: PendingImport): Promise<Result<ImportSummary>> {
  const { store, bundle } = importing;
  if ([...DEFINITION_KINDS, 'conversations' as const].every((kind) => bundle[kind].length === 0))
    return { ok: false, message: 'The file holds no tools, policies, agents or conversations.' };
  return {
    ok: true,
    value: summarizeImport(await plan(importing, await store.library()), bundle.notes),
  };
}

/** Stores all of it or none, and gives the id of the chat to show. */
export async function storeImport(
  importing: PendingImport,
  { switches, mapping }: ImportChoices,
): Promise<string | undefined> {
  const { store, signal, onProgress } = importing;
  const isMapped = Object.keys(mapping).length > 0;
  const bundle = isMapped ? withMapping(importing.bundle, mapping) : importing.bundle;
  // It is planned anew, because another tab may have written since the review.
  const library = await store.library();
  const planned = await plan({ ...importing, bundle }, library);
  const additions =
    switches === 'restored' && planned.backupState
      ? planRestore(planned, library, planned.backupState)
      : recordsToAdd(planned, library, switches === 'on');
  onProgress?.({ stage: 'storing', done: 0 });
  await store.add(additions, {
    signal,
    onProgress: (done) => onProgress?.({ stage: 'storing', done }),
  });
  return (additions.chats[0] ?? planned.chats[0])?.chat.id;
}

function plan(
  { store, bundle, signal, onProgress }: PendingImport,
  library: Library,
): Promise<ImportPlan> {
  return planImport(
    bundle,
    library,
    (id) => store.messages(id),
    (done) => {
      signal?.throwIfAborted();
      onProgress?.({ stage: 'comparing', done });
    },
  );
}
