import type { ToolMessage } from '../../agent';
import type { JsonObject } from '../../formats/json';
import { createMemoryBlobStore } from '../../tools/blob-store';
import { enabledTools, type ToolEntry } from '../../workbench/library/library';
import { needsConsent, settingsForModel } from '../../workbench/turn/model-choice';
import { tryTool, type TryToolOptions } from '../../workbench/turn/try-tool';
import type { Services } from '../state/app';
import type { Session } from '../state/chat/session.svelte';
import { Questions } from '../state/questions/questions.svelte';
import { createPageRuntime } from '../state/runtime/page-runtime';

export interface ToolRun extends ToolMessage {
  arguments: JsonObject;
  /** It asked the model, and a script answered. */
  simulated: boolean;
}

/** Runs tools outside a turn: with a chat's tools, policies and files, or else with the library's and no files. */
export class ToolRunner {
  readonly questions: Questions;
  #running = $state.raw<AbortController>();
  readonly #services: Services;
  readonly #session: () => Session | undefined;
  readonly #scratch = createMemoryBlobStore();

  constructor(services: Services, session: () => Session | undefined = () => undefined) {
    this.#services = services;
    this.#session = session;
    this.questions = new Questions((text) => services.notices.announce(text));
  }

  get running(): boolean {
    return this.#running !== undefined;
  }

  cancel(): void {
    this.#running?.abort();
  }

  /** With `onCopies`, what it does to files and stored values is not kept. */
  async run(entry: ToolEntry, args: JsonObject, onCopies = false): Promise<ToolRun> {
    const { signal } = (this.#running = new AbortController());
    try {
      const session = this.#session();
      const chat = session?.chat ?? { id: 'trial', policies: {} };
      const { name } = entry.definition;
      const others = (session?.agent.tools ?? enabledTools(this.#services.library, {})).filter(
        ({ definition }) => definition.name !== name,
      );
      const files = session?.folder ?? this.#scratch;
      const runtime = await createPageRuntime(this.#services, this.questions.ask);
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
      const askedModel = message.acts?.some((act) => act.host && act.name === 'model');
      return { ...message, arguments: args, simulated: !!askedModel && !!request.model?.simulated };
    } finally {
      this.#running = undefined;
    }
  }

  async #prepareModel(
    session: Session | undefined,
  ): Promise<Pick<TryToolOptions, 'model' | 'settings'>> {
    const { connection, preferences } = this.#services;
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
