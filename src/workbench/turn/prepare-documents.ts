import { untilAborted, type Message, type Retrieval } from '../../agent';
import { collectCorpus, listFiles } from '../../documents/corpus';
import type { ModelInfo } from '../../models/server/model-info';
import type { Agent } from '../../scenarios/scenario';
import type { BlobStore } from '../../tools/blob-store';
import type { BuiltInTool, TableAccess } from '../../tools/environment';
import { createDocumentTools } from './document-tools';
import { createTableAccess } from './folder-tables';
import { assumeWindow } from './model-choice';
import { retrieve } from './retrieval';
import type { Runtime } from './runtime';

export interface PreparedDocuments {
  retrieval?: Retrieval;
  tools: BuiltInTool[];
  tables: TableAccess;
}

/** Everything that one agent needs for the documents and tables of a turn. */
export async function prepareDocuments(
  { documents: services, recordedRetrieval }: Runtime,
  { agent, model, window }: { agent?: Agent; model: ModelInfo; window?: number },
  {
    history,
    files: folder,
    signal,
  }: { history: readonly Message[]; files: BlobStore; signal: AbortSignal },
): Promise<PreparedDocuments> {
  const corpus = collectCorpus(history, agent?.attached_documents);
  const files = listFiles(corpus);
  const tables = createTableAccess(services, folder, files);

  async function prepare(): Promise<Omit<PreparedDocuments, 'tables'>> {
    const retrieval = recordedRetrieval
      ? recordedRetrieval(agent?.name)
      : await retrieve(services, corpus, history, window ?? assumeWindow(model, history), signal);
    if (!retrieval) return { tools: [] };
    return {
      retrieval,
      tools: await createDocumentTools(
        services,
        recordedRetrieval ? [] : files,
        retrieval.withheld,
      ),
    };
  }
  return { tools: [], ...(await untilAborted(prepare(), signal)), tables };
}
