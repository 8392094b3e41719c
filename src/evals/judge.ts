import { endingOf } from '../agent';
import type { JsonObject } from '../formats/json';
import { buildLibrary } from '../workbench/library/library';
import { explainEndingInFull } from '../workbench/turn/endings';
import { MemoryChat } from '../workbench/turn/memory-chat';
import type { Runtime } from '../workbench/turn/runtime';
import type { EvaluatorDependencies } from './evaluators/evaluator';

/**
 * The judge that a dataset names is often a cloud model. Paddock uses it only if it is a local
 * model on the server.
 */
function findLocalModel(runtime: Runtime, name: string | undefined): string | undefined {
  if (!name) return undefined;
  try {
    const model = runtime.chooseModel(name.replace(/^ollama:/, ''));
    return model.cloud ? undefined : model.name;
  } catch {
    return undefined;
  }
}

/**
 * The judge is the model that the user has `chosen`, or else the dataset's, or else `fallback`. It
 * has no tools, and no policy applies to it.
 */
export function createJudge(
  runtime: Runtime,
  { chosen, fallback }: { chosen?: string; fallback: string },
  signal: AbortSignal,
): EvaluatorDependencies['askJudge'] {
  return async ({ prompt, schema, preferredModel, options }) => {
    const settings = {
      model: chosen ?? findLocalModel(runtime, preferredModel) ?? fallback,
      format: schema,
      options,
    };
    const chat = new MemoryChat({ ...runtime, library: buildLibrary(() => []) }, { settings });
    const last = await chat.send(prompt, signal);
    const { name: model, simulated } = chat.model;
    const problem = explainEndingInFull(last, endingOf(last) ?? { kind: 'stopped' });
    if (problem) throw new Error(`The judge, ${model}, gave no verdict. ${problem}`);
    return { answer: JSON.parse(last.content) as JsonObject, judge: { model, simulated } };
  };
}
