import type { Message } from '../../../agent';
import type { Result } from '../../../formats/result';
import type { ModelInfo } from '../../../models/server/model-info';
import type { Agent } from '../../../scenarios/scenario';
import {
  findActiveAgent,
  policiesForAgent,
  selectAgents,
  toolsForAgent,
  type AgentSelection,
} from '../../../workbench/library/agents';
import type { Chat } from '../../../workbench/library/chat';
import type { Entry, ToolEntry } from '../../../workbench/library/library';
import { needsConsent, wantedModelName } from '../../../workbench/turn/model-choice';
import { DEMO, type ConnectionState } from '../connection/connection.svelte';
import type { LibraryState } from '../library/library.svelte';
import type { PageRoute } from '../navigation/router.svelte';
import type { PreferencesState } from '../preferences/preferences.svelte';

export interface ActiveAgentDependencies {
  library: LibraryState;
  connection: ConnectionState;
  preferences: PreferencesState;
}

/** The agent that answers at the end of a chat's visible branch, with its tools and its model. */
export class ActiveAgentState {
  readonly #deps: ActiveAgentDependencies;
  readonly #chat: () => Chat;
  readonly #path: () => readonly Message[];

  constructor(deps: ActiveAgentDependencies, chat: () => Chat, path: () => readonly Message[]) {
    this.#deps = deps;
    this.#chat = chat;
    this.#path = path;
  }

  /**
   * The chat's scenario and agents. Absent for the default agent, and when `error` says that one is
   * missing.
   */
  get selection(): AgentSelection | undefined {
    const found = this.#selectAgents();
    return found?.ok ? found.value : undefined;
  }

  /** The active agent's library entry. Absent for the default agent. */
  get entry(): Entry<Agent> | undefined {
    const { selection } = this;
    return (
      selection &&
      findActiveAgent(selection.agents, this.#path(), ({ definition }) => definition.name)
    );
  }

  /** Why the chat's agents cannot answer, if they cannot, and the screen where the user can fix that. */
  get error(): { message: string; route: PageRoute } | undefined {
    const { library } = this.#deps;
    const { scenario, agent } = this.#chat().settings;
    const found = this.#selectAgents();
    if (found?.ok === false) {
      const screen = scenario ? 'scenarios' : 'agents';
      const entry = library[screen].find(
        ({ definition }) => definition.name === (scenario ?? agent),
      );
      return { message: found.message, route: { screen, id: entry?.key } };
    }
    for (const { key, definition } of found?.value.agents ?? []) {
      const policies = policiesForAgent(library, this.#chat(), definition);
      if (!policies.ok) return { message: policies.message, route: { screen: 'agents', id: key } };
    }
    return undefined;
  }

  get tools(): ToolEntry[] {
    return this.listTools(this.entry?.definition);
  }

  /** The model that the chat or its active agent asks for, if either names one. */
  get wantedModelName(): string | undefined {
    return wantedModelName(this.#chat().settings, this.entry?.definition);
  }

  /** Every model that one of the chat's agents may use. */
  get models(): ModelInfo[] {
    const agents = this.selection?.agents.map(({ definition }) => definition) ?? [undefined];
    const all = agents.map((agent) => this.findModel(agent)).filter((model) => model !== undefined);
    return all.filter((model, index) => index === all.findIndex(({ name }) => name === model.name));
  }

  listTools(agent: Agent | undefined): ToolEntry[] {
    return toolsForAgent(
      this.#deps.library,
      this.#chat(),
      agent,
      this.selection?.scenario?.definition,
    );
  }

  findModel(agent: Agent | undefined): ModelInfo | undefined {
    const { connection } = this.#deps;
    const { settings } = this.#chat();
    if (connection.findModel(settings.model) === DEMO) return DEMO;
    return connection.findModel(wantedModelName(settings, agent));
  }

  /** The model of the active agent. */
  get model(): ModelInfo | undefined {
    return this.findModel(this.entry?.definition);
  }

  /** The active agent's model, or the reason why a turn cannot start. */
  get usableModel(): Result<ModelInfo> {
    const { connection, preferences } = this.#deps;
    const { model, models } = this;
    if (this.error) return { ok: false, message: 'The agents cannot answer yet.' };
    if (
      !model ||
      !connection.isReachable(model) ||
      models.some((candidate) => connection.awaitsHostApproval(candidate))
    )
      return { ok: false, message: 'There is no model to answer yet.' };
    if (models.some((candidate) => needsConsent(candidate, preferences.models)))
      return { ok: false, message: 'Agree to the cloud model first, or pick another.' };
    return { ok: true, value: model };
  }

  /** Waits for the library and for the model's server, and then returns `usableModel`. */
  async waitForModel(): Promise<Result<ModelInfo>> {
    const { connection, library } = this.#deps;
    await library.ready;
    await (this.model === DEMO ? connection.demoReady() : connection.ready(this.wantedModelName));
    return this.usableModel;
  }

  #selectAgents(): Result<AgentSelection> | undefined {
    return selectAgents(this.#deps.library, this.#chat());
  }
}
