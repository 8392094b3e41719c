import type { Message } from '../../agent/message';
import type { Result } from '../../agent/result';
import type { ModelInfo } from '../../models/catalog';
import type { Agent } from '../../scenarios/scenario';
import type { Chat } from '../../workbench/chat';
import type { Entry, ToolEntry } from '../../workbench/library';
import { activeIn, lineupOf, policiesFor, toolsFor, type Lineup } from '../../workbench/lineup';
import type { Services } from '../app';
import { DEMO } from '../connection/connection.svelte';

/** Who answers in a chat, at the end of the branch on show, and with what. */
export class Casting {
  readonly #services: Services;
  readonly #chat: () => Chat;
  readonly #path: () => readonly Message[];

  constructor(services: Services, chat: () => Chat, path: () => readonly Message[]) {
    this.#services = services;
    this.#chat = chat;
    this.#path = path;
  }

  get lineup(): Lineup | undefined {
    const found = this.#found();
    return found?.ok ? found.value : undefined;
  }

  /** Absent for the default agent. */
  get active(): Entry<Agent> | undefined {
    const { lineup } = this;
    return lineup && activeIn(lineup.agents, this.#path(), ({ definition }) => definition.name);
  }

  /** Why its agents cannot answer, if they cannot. */
  get fault(): string | undefined {
    const policies =
      this.lineup?.agents.map(({ definition }) =>
        policiesFor(this.#services.library, this.#chat(), definition),
      ) ?? [];
    return [this.#found(), ...policies].find((result) => result?.ok === false)?.message;
  }

  get tools(): ToolEntry[] {
    return this.toolsOf(this.active?.definition);
  }

  /** The name of the model that is to answer, if the chat or its agent has one. */
  get wanted(): string | undefined {
    const { model, oneModel } = this.#chat().settings;
    return (oneModel ? undefined : this.active?.definition.model) ?? model;
  }

  /** Every model that may be asked. */
  get models(): ModelInfo[] {
    const all = (this.lineup?.agents.map(({ definition }) => definition) ?? [undefined]).flatMap(
      (agent) => this.modelOf(agent) ?? [],
    );
    return all.filter((model, index) => index === all.findIndex(({ name }) => name === model.name));
  }

  toolsOf(agent: Agent | undefined): ToolEntry[] {
    return toolsFor(this.#services.library, this.#chat(), agent, this.lineup?.scenario?.definition);
  }

  modelOf(agent: Agent | undefined): ModelInfo | undefined {
    const { connection } = this.#services;
    const { model, oneModel } = this.#chat().settings;
    const ofChat = connection.modelFor(model);
    return agent?.model && !oneModel && ofChat !== DEMO ? connection.modelFor(agent.model) : ofChat;
  }

  #found(): Result<Lineup> | undefined {
    return lineupOf(this.#services.library, this.#chat());
  }
}
