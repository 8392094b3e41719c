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
import type { Services } from '../app';
import { DEMO } from '../connection/connection.svelte';
import type { PageRoute } from '../navigation/router.svelte';

/** Who answers in a chat, at the end of the branch on show, and with what. */
export class ActiveAgentState {
  readonly #services: Services;
  readonly #chat: () => Chat;
  readonly #path: () => readonly Message[];

  constructor(services: Services, chat: () => Chat, path: () => readonly Message[]) {
    this.#services = services;
    this.#chat = chat;
    this.#path = path;
  }

  get selection(): AgentSelection | undefined {
    const found = this.#selectAgents();
    return found?.ok ? found.value : undefined;
  }

  /** Absent for the default agent. */
  get entry(): Entry<Agent> | undefined {
    const { selection } = this;
    return (
      selection &&
      findActiveAgent(selection.agents, this.#path(), ({ definition }) => definition.name)
    );
  }

  /** Why its agents cannot answer, if they cannot, and where to mend that. */
  get error(): { message: string; route: PageRoute } | undefined {
    const { library } = this.#services;
    const { scenario, agent } = this.#chat().settings;
    const found = this.#selectAgents();
    if (found?.ok === false) {
      const screen = scenario ? 'scenarios' : 'agents';
      const named = library[screen].find(
        ({ definition }) => definition.name === (scenario ?? agent),
      );
      return { message: found.message, route: { screen, id: named?.key } };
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

  /** The name of the model that is to answer, if the chat or its agent has one. */
  get wantedModelName(): string | undefined {
    return wantedModelName(this.#chat().settings, this.entry?.definition);
  }

  /** Every model that may be asked. */
  get models(): ModelInfo[] {
    const all = (this.selection?.agents.map(({ definition }) => definition) ?? [undefined]).flatMap(
      (agent) => this.findModel(agent) ?? [],
    );
    return all.filter((model, index) => index === all.findIndex(({ name }) => name === model.name));
  }

  listTools(agent: Agent | undefined): ToolEntry[] {
    return toolsForAgent(
      this.#services.library,
      this.#chat(),
      agent,
      this.selection?.scenario?.definition,
    );
  }

  findModel(agent: Agent | undefined): ModelInfo | undefined {
    const { connection } = this.#services;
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
    const { connection, preferences } = this.#services;
    const { model, models } = this;
    if (this.error) return { ok: false, message: 'The agents cannot answer yet.' };
    if (
      !model ||
      !connection.isReachable(model) ||
      models.some((one) => connection.awaitsHostApproval(one))
    )
      return { ok: false, message: 'There is no model to answer yet.' };
    if (models.some((one) => needsConsent(one, preferences.models)))
      return { ok: false, message: 'Agree to the cloud model first, or pick another.' };
    return { ok: true, value: model };
  }

  /** Waits for the library and for the model's server, and then gives `usableModel`. */
  async waitForModel(): Promise<Result<ModelInfo>> {
    const { connection, library } = this.#services;
    await library.ready;
    await (this.model === DEMO ? connection.demoReady() : connection.ready(this.wantedModelName));
    return this.usableModel;
  }

  #selectAgents(): Result<AgentSelection> | undefined {
    return selectAgents(this.#services.library, this.#chat());
  }
}
