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

/** What the user chose in the review dialog. */
export interface ImportChoices {
  switches: 'off' | 'on' | 'restored';
  mapping: ReferenceMapping;
}

/**
 * A bundle that is being imported. Reviewing or storing it rejects if the store fails or the
 * signal is aborted.
 */
export interface PendingImport {
  store: Store;
  bundle: Bundle;
  signal?: AbortSignal;
  onProgress?: (progress: ImportProgress) => void;
}

export async function reviewImport(pending: PendingImport): Promise<Result<ImportSummary>> {
  const { store, bundle } = pending;
  if ([...DEFINITION_KINDS, 'conversations' as const].every((kind) => bundle[kind].length === 0))
    return { ok: false, message: 'The file holds no tools, policies, agents or conversations.' };
  return {
    ok: true,
    value: summarizeImport(await planPendingImport(pending, await store.library()), bundle.notes),
  };
}

/** Stores the whole bundle or nothing, and returns the id of the chat to show. */
export async function storeImport(
  pending: PendingImport,
  { switches, mapping }: ImportChoices,
): Promise<string | undefined> {
  const { store, signal, onProgress } = pending;
  const isMapped = Object.keys(mapping).length > 0;
  const bundle = isMapped ? withMapping(pending.bundle, mapping) : pending.bundle;
  // The import is planned again, because another tab may have written since the review.
  const library = await store.library();
  const planned = await planPendingImport({ ...pending, bundle }, library);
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

function planPendingImport(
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
