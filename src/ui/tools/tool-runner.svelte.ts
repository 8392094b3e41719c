import type { ToolMessage } from '../../agent';
import type { JsonObject } from '../../formats/json';
import { createMemoryBlobStore } from '../../tools/blob-store';
import { enabledTools, type ToolEntry } from '../../workbench/library/library';
import { needsConsent, settingsForModel } from '../../workbench/turn/model-choice';
import { tryTool, type TryToolOptions } from '../../workbench/turn/try-tool';
import type { Session } from '../state/chat/session.svelte';
import { Questions } from '../state/questions/questions.svelte';
import { createPageRuntime, type RuntimeDependencies } from '../state/runtime/page-runtime';

export interface ToolRun extends ToolMessage {
  arguments: JsonObject;
  /** Whether the tool asked a model, and a simulated model answered. */
  simulated: boolean;
}

/**
 * Runs a tool outside a turn. In a chat it uses that chat's tools, policies and files, and
 * otherwise the library's, with an empty folder.
 */
export class ToolRunner {
  readonly questions: Questions;
  #running = $state.raw<AbortController>();
  readonly #deps: RuntimeDependencies;
  readonly #session: () => Session | undefined;
  readonly #scratchFiles = createMemoryBlobStore();

  constructor(deps: RuntimeDependencies, session: () => Session | undefined = () => undefined) {
    this.#deps = deps;
    this.#session = session;
    this.questions = new Questions((text) => deps.notices.announce(text));
  }

  get running(): boolean {
    return this.#running !== undefined;
  }

  cancel(): void {
    this.#running?.abort();
  }

  /**
   * With `onCopies`, the tool works on copies of the files and stored values, so that its changes
   * are discarded.
   */
  async run(entry: ToolEntry, args: JsonObject, onCopies = false): Promise<ToolRun> {
    this.#running = new AbortController();
    const { signal } = this.#running;
    try {
      const session = this.#session();
      const chat = session?.chat ?? { id: 'trial', policies: {} };
      const { name } = entry.definition;
      const others = (session?.agent.tools ?? enabledTools(this.#deps.library, {})).filter(
        ({ definition }) => definition.name !== name,
      );
      const files = session?.folder ?? this.#scratchFiles;
      const runtime = await createPageRuntime(this.#deps, this.questions.ask);
      const tools = [entry, ...others].map((tool) => runtime.installTool(tool));
      if (onCopies)
        for (const tool of tools) tool.values = createMemoryBlobStore(await tool.values.all());

      const request = await this.#prepareModel(session);
      const message = await tryTool(
        runtime,
        { name, arguments: args },
        {
          ...request,
          chat,
          tools,
          files: onCopies ? createMemoryBlobStore(await files.all()) : files,
          signal,
        },
      );
      const askedModel = message.acts?.some((subCall) => subCall.host && subCall.name === 'model');
      return { ...message, arguments: args, simulated: !!askedModel && !!request.model?.simulated };
    } finally {
      this.#running = undefined;
    }
  }

  /**
   * Connects the model that the tool may ask. Returns no model if the user has not approved it or
   * its server.
   */
  async #prepareModel(
    session: Session | undefined,
  ): Promise<Pick<TryToolOptions, 'model' | 'settings'>> {
    const { connection, preferences } = this.#deps;
    const info = session ? session.model : connection.findModel(undefined);
    if (
      !info ||
      (connection.pendingHost && !info.serverName) ||
      needsConsent(info, preferences.models)
    )
      return {};
    const settings = settingsForModel(info, session?.chat.settings ?? {});
    return { model: await connection.connect(info), settings };
  }
}
