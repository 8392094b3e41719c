import { endingOf } from '../agent';
import type { JsonObject } from '../formats/json';
import { buildLibrary } from '../workbench/library/library';
import { explainEnding } from '../workbench/turn/endings';
import { MemoryChat } from '../workbench/turn/memory-chat';
import type { Runtime } from '../workbench/turn/runtime';
import type { EvaluatorDependencies } from './evaluators/evaluator';

/** A dataset's own judge is usually a cloud model. It is used only if it is a local one that the server has. */
function localModel(venue: Runtime, wanted: string | undefined): string | undefined {
  if (!wanted) return undefined;
  try {
    const { name, cloud } = venue.chooseModel(wanted.replace(/^ollama:/, ''));
    return cloud ? undefined : name;
  } catch {
    return undefined;
  }
}

/** The judge is the model that the user has `chosen`, else the dataset's, else the `usual` one. It has no tools, and no policy binds it. */
export function createJudge(
  venue: Runtime,
  { chosen, usual }: { chosen?: string; usual: string },
  signal: AbortSignal,
): EvaluatorDependencies['askJudge'] {
  return async ({ prompt, schema, preferredModel, options }) => {
    const settings = {
      model: chosen ?? localModel(venue, preferredModel) ?? usual,
      format: schema,
      options,
    };
    const chat = new MemoryChat({ ...venue, library: buildLibrary(() => []) }, { settings });
    const last = await chat.send(prompt, signal);
    const { name: model, simulated } = chat.model;
    const fault = explainEnding(last, endingOf(last) ?? { kind: 'stopped' });
    if (fault) throw new Error(`The judge, ${model}, gave no verdict. ${fault}`);
    return { answer: JSON.parse(last.content) as JsonObject, judge: { model, simulated } };
  };
}
