import { isApproved } from '../../../agent';
import { findModel, type ModelInfo } from '../../../models/server/model-info';
import { createMemoryBlobStore } from '../../../tools/blob-store';
import type { Library } from '../../../workbench/library/library';
import { needsConsent } from '../../../workbench/turn/model-choice';
import type { Runtime } from '../../../workbench/turn/runtime';
import { createPageRuntime, type RuntimeDependencies } from '../runtime/page-runtime';

/**
 * The page's runtime, changed for trials that nobody watches. Tools keep their grants, but start
 * each trial with no stored values. The policies in `approve` get a yes, and every other question a no.
 */
export async function createEvalRuntime(
  deps: RuntimeDependencies,
  library: Library,
  approve: readonly string[] = [],
): Promise<Runtime> {
  const { connection, preferences } = deps;
  const [runtime] = await Promise.all([
    createPageRuntime(deps, (question) =>
      Promise.resolve({ choice: isApproved(question, approve) ? 'once' : 'deny' }),
    ),
    connection.allReady(),
  ]);

  function chooseModel(name?: string): ModelInfo {
    const model = name ? findModel(connection.choices, name) : connection.findModel(undefined);
    if (!model)
      throw new Error(
        name
          ? `The server does not have ${name}, or does not answer.`
          : 'There is no model to answer yet.',
      );
    if (needsConsent(model, preferences.models))
      throw new Error(`${model.name} is a cloud model. Agree to it in a chat first.`);
    return model;
  }

  return {
    ...runtime,
    library,
    chooseModel,
    // The default windows learnt from this tab's chats must not change an eval's results.
    defaultWindowOf: undefined,
    guidedModels: new Set(preferences.models.neededGuidance),
    installTool: (entry) =>
      Object.assign(runtime.installTool(entry), { values: createMemoryBlobStore() }),
  };
}
